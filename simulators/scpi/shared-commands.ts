// Commands that several makers spell alike.
import type { Segment, Span } from '../instrument/channel.js';
import { clamp } from '../instrument/models.js';
import { Refusal } from '../instrument/status.js';
import type { Call } from './call.js';
import { ERRORS } from './errors.js';
import type { Command, Commands } from './interpreter.js';
import type { ScpiChannel } from './scpi-channel.js';
import type { ScpiMachine } from './scpi-machine.js';

/** An ON/OFF setting, kept at `key` of the object that `owner` returns. */
export function toggle<K extends string>(owner: (call: Call) => Record<K, boolean>, key: K): Command {
  return { set: (call) => (owner(call)[key] = call.boolean()), query: (call) => owner(call)[key] };
}

/** A one-of-many setting. It reads back in short form. */
export function choice<K extends string>(
  owner: (call: Call) => Record<K, string>,
  key: K,
  ...keywords: string[]
): Command {
  return { set: (call) => (owner(call)[key] = call.choice(...keywords)), query: (call) => owner(call)[key] };
}

/** A number of the channel that the header names. */
export function channelNumber(
  m: ScpiMachine,
  get: (channel: ScpiChannel) => number,
  set?: (channel: ScpiChannel, value: number) => void,
): Command {
  return { query: (call) => get(m.channel(call)), set: set && ((call) => set(m.channel(call), call.number())) };
}

export function replaceSegments(channel: ScpiChannel, segments: Segment[]): void {
  if (segments.reduce((sum, { points }) => sum + points, 0) > channel.model.maxPoints) throw new Refusal(ERRORS.range);
  channel.settings.segments = segments;
}

export function clampedSpan(channel: ScpiChannel, startHz: number, stopHz: number, points: number): Span {
  const range = channel.model.frequencyHz;
  return { startHz: clamp(startHz, range), stopHz: clamp(stopHz, range), points: Math.max(1, Math.round(points)) };
}

export function setLinearPoints(channel: ScpiChannel, count: number): void {
  channel.settings.linear.points = clamp(Math.round(count), [1, channel.model.maxPoints]);
}

export function sweepGeneration(m: ScpiMachine): Command {
  return {
    set: (call) => (m.channel(call).setup.ramp = call.choice('STEPped', 'ANALog') === 'ANAL'),
    query: (call) => (m.channel(call).setup.ramp ? 'ANAL' : 'STEP'),
  };
}

function stimulusCommands(m: ScpiMachine): Commands {
  const startHz = ({ frequencyHz }: ScpiChannel): number => frequencyHz[0];
  const stopHz = ({ spans }: ScpiChannel): number => spans[spans.length - 1].stopHz;
  const centreHz = (channel: ScpiChannel): number => (startHz(channel) + stopHz(channel)) / 2;
  const bandwidth = channelNumber(
    m,
    (c) => c.settings.ifBandwidthHz,
    (c, hz) => c.setIfBandwidth(hz),
  );
  const setType = (call: Call): void => {
    const { settings } = m.channel(call);
    const segmented = call.choice('LINear', 'SEGMent') === 'SEGM';
    if (segmented && settings.segments.every(({ off }) => off)) throw new Refusal(ERRORS.conflict);
    settings.segmented = segmented;
  };
  const setAutomaticTime = (call: Call): void => {
    const channel = m.channel(call);
    channel.settings.sweepTimeS = call.boolean() ? 0 : channel.sweepTimeS;
  };
  return {
    'SENSe#:FREQuency:STARt': channelNumber(m, startHz, (c, hz) => c.setStart(c.settings.linear, hz)),
    'SENSe#:FREQuency:STOP': channelNumber(m, stopHz, (c, hz) => c.setStop(c.settings.linear, hz)),
    'SENSe#:FREQuency:CENTer': channelNumber(m, centreHz, (c, hz) => c.setCentre(c.settings.linear, hz)),
    'SENSe#:FREQuency:SPAN': channelNumber(
      m,
      (c) => stopHz(c) - startHz(c),
      (c, hz) => c.setCentre(c.settings.linear, centreHz(c), hz),
    ),
    'SENSe#:SWEep:POINts': channelNumber(m, (c) => c.frequencyHz.length, setLinearPoints),
    'SENSe#:SWEep:TYPE': { set: setType, query: (call) => (m.channel(call).settings.segmented ? 'SEGM' : 'LIN') },
    'SENSe#:BANDwidth[:RESolution]': bandwidth,
    'SENSe#:BWIDth[:RESolution]': bandwidth,
    'SOURce#:POWer#[:LEVel][:IMMediate][:AMPLitude]': channelNumber(
      m,
      (c) => c.settings.powerDbm,
      (c, dbm) => c.setPower(dbm),
    ),
    'OUTPut#[:STATe]': toggle(() => m.system, 'sourceOn'),
    ...(m.family !== 'cmt' && {
      'SENSe#:SWEep:TIME[:DATA]': channelNumber(
        m,
        (c) => c.sweepTimeS,
        (c, s) => (c.settings.sweepTimeS = clamp(s, [0, 86_400])),
      ),
      'SENSe#:SWEep:TIME:AUTO': { set: setAutomaticTime, query: (call) => m.channel(call).settings.sweepTimeS === 0 },
    }),
  };
}

export function sharedCommands(m: ScpiMachine): Commands {
  const preset = { set: () => m.preset() };
  const setCorrection = (call: Call): void => {
    if (!m.channel(call).setCorrection(call.boolean())) throw new Refusal(ERRORS.conflict);
  };
  return {
    ...stimulusCommands(m),
    '*RST': preset,
    '*OPT': { query: () => m.model.options },
    'SYSTem:PRESet': preset,
    'SENSe#:AVERage[:STATe]': toggle((call) => m.channel(call).settings, 'averaging'),
    'SENSe#:AVERage:COUNt': channelNumber(
      m,
      (c) => c.settings.averages,
      (c, count) => c.setAverages(count),
    ),
    'SENSe#:AVERage:CLEar': { set: (call) => (m.channel(call).averaged = 0) },
    'SENSe#:CORRection[:STATe]': { set: setCorrection, query: (call) => m.channel(call).settings.correction },
    'FORMat:BORDer': {
      set: (call) => (m.format.littleEndian = call.choice('NORMal', 'SWAPped') === 'SWAP'),
      query: () => (m.format.littleEndian ? 'SWAP' : 'NORM'),
    },
    ABORt: { set: () => m.sweeper.abort() },
  };
}
