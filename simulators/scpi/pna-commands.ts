import type { Segment } from '../instrument/channel.js';
import { Refusal } from '../instrument/status.js';
import type { Call } from './call.js';
import { ERRORS } from './errors.js';
import type { Commands } from './interpreter.js';
import { namedTraceCommands, quoted, traceCatalog } from './named-trace-commands.js';
import type { ScpiMachine } from './scpi-machine.js';
import { choice, clampedSpan, replaceSegments, sweepGeneration, toggle } from './shared-commands.js';

/** The Keysight PNA. */
export function pnaCommands(m: ScpiMachine): Commands {
  let counting = 'HOLD';
  const define = (call: Call): void => {
    const name = call.string();
    if (m.ownerOf(name)) throw new Refusal(ERRORS.conflict);
    m.define(call.suffixes[0], name, call.name());
  };
  const setMode = (call: Call): void => {
    const channel = m.channel(call);
    const mode = call.choice('HOLD', 'CONTinuous', 'GROups', 'SINGle');
    channel.setup.continuous = mode === 'CONT';
    if (mode === 'HOLD' || mode === 'CONT') return;
    counting = mode;
    if (m.triggersItself(channel)) m.trigger(channel, mode === 'GRO' ? channel.setup.sweepCount : 1);
    else m.sweeper.awaitTrigger();
  };
  const modeOf = (call: Call): string =>
    m.channel(call).setup.continuous ? 'CONT' : m.sweeper.busy ? counting : 'HOLD';
  const setList = (call: Call): void => {
    const channel = m.channel(call);
    call.choice('SSTOP');
    // The list follows the array format, and a binary one is not simulated.
    if (m.format.bits !== 0) throw new Refusal(ERRORS.block);
    const segment = (): Segment => {
      const [on, points] = [call.boolean(), call.number()];
      return { ...clampedSpan(channel, call.number(), call.number(), points), off: !on };
    };
    replaceSegments(channel, Array.from({ length: call.integer(1, m.model.maxPoints) }, segment));
  };
  const data = (call: Call): ReturnType<ScpiMachine['traceReply']> => {
    call.choice('SDATA');
    return m.traceReply(m.channel(call), [m.channel(call).selectedTrace.quantity], 'corrected');
  };
  return {
    ...namedTraceCommands(m),
    'SYSTem:CHANnels:CATalog': { query: () => quoted(m, m.channelNumbers) },
    'SYSTem:CHANnels:DELete': { set: (call) => m.deleteChannel(call.number()) },
    'SYSTem:ACTive:CHANnel': { query: () => m.system.activeChannel },
    'SYSTem:ACTive:MEASurement': { query: () => quoted(m, [m.active.setup.selected ?? '']) },
    'CALCulate#:PARameter[:DEFine]:EXTended': { set: define },
    'CALCulate#:PARameter:CATalog[:EXTended]': traceCatalog(m),
    'CALCulate#:DATA': { query: data },
    'CALCulate#:X[:VALues]': {
      query: (call) => m.channel(call).selectedTrace && m.arrayReply(m.channel(call).frequencyHz),
    },
    'TRIGger[:SEQuence]:SOURce': choice(() => m.system, 'triggerSource', 'IMMediate', 'MANual', 'EXTernal'),
    'SENSe#:SWEep:MODE': { set: setMode, query: modeOf },
    'SENSe#:SWEep:GROups:COUNt': {
      set: (call) => (m.channel(call).setup.sweepCount = call.integer(1, 2e6)),
      query: (call) => m.channel(call).setup.sweepCount,
    },
    'SENSe#:SWEep:GENeration': sweepGeneration(m),
    'SENSe#:SEGMent:ARBitrary': toggle((call) => m.channel(call).setup, 'overlapAllowed'),
    'SENSe#:SEGMent:LIST': { set: setList },
  };
}
