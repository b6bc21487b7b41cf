import type { Calibration, ChannelSettings } from '../instrument/channel.js';
import { Refusal } from '../instrument/status.js';
import type { Call } from './call.js';
import { ERRORS } from './errors.js';
import type { Commands } from './interpreter.js';
import { ScpiChannel, type ChannelSetup } from './scpi-channel.js';
import type { ScpiMachine, SystemSetup } from './scpi-machine.js';
import { choice } from './shared-commands.js';

interface StateFile {
  system: SystemSetup;
  settings: ChannelSettings;
  setup: ChannelSetup;
  calibration?: Calibration;
}

/** The disk of an ENA or a Copper Mountain analyzer. It outlasts a preset and a power cycle. */
export function stateFileCommands(m: ScpiMachine): Commands {
  const files = new Map<string, StateFile>();
  const disk = { content: 'STAT' };
  const nameOf = (call: Call): string => call.string().toLowerCase();
  const store = (call: Call): void => {
    const { settings, setup, calibration } = m.channel(1);
    const file = {
      system: m.system,
      settings,
      setup,
      calibration: disk.content.startsWith('C') ? calibration : undefined,
    };
    files.set(nameOf(call), structuredClone(file));
  };
  const load = (call: Call): void => {
    const file = files.get(nameOf(call));
    if (!file) throw new Refusal(ERRORS.noFile);
    const { system, ...channel } = structuredClone(file);
    m.sweeper.abort();
    m.system = system;
    m.channels.set(1, Object.assign(new ScpiChannel(m.model), channel));
  };
  const remove = (call: Call): void => {
    if (!files.delete(nameOf(call))) throw new Refusal(ERRORS.noFile);
  };
  return {
    'MMEMory:STORe:STYPe': choice(() => disk, 'content', 'STATe', 'CSTate', 'DSTate', 'CDSTate'),
    'MMEMory:STORe[:STATe]': { set: store },
    'MMEMory:LOAD[:STATe]': { set: load },
    'MMEMory:DELete': { set: remove },
  };
}
