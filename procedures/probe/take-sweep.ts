import type { AnalyzerFamily } from '../../drivers/common/model.js';
import type { AnalyzerIdentity, AsSetOptions, SweepAsSet } from '../../drivers/common/vna.js';
import { connectVna } from '../../drivers/connect.js';
import type { Transport } from '../../drivers/transports/transport.js';
import type { Clock } from '../../src/base/clock.js';
import { InstrumentError } from '../../src/base/errors.js';
import { formatNetworkTouchstone } from '../../src/formats/touchstone/write.js';
import { withRisingFrequency } from '../../src/rf/network-ports.js';
import { formatFrequency, formatNumber, listOf } from '../../src/text/display.js';
import { requireKnownKeys } from '../../src/text/require-option.js';

/** The options of `takeSweep`. */
export interface TakeSweepOptions extends Pick<AsSetOptions, 'ports' | 'signal'> {
  /** Drives a model that is not listed as one of this family. */
  driver?: AnalyzerFamily;
}

/** An analyzer's present sweep, with its frequencies rising. */
export interface TakenSweep extends SweepAsSet {
  /** The analyzer that it came from. */
  identity: AnalyzerIdentity;
  /** Sentences that say whether it is corrected, and whatever else its reader should know. */
  notes: string[];
  /** The text of a Touchstone file, with the notes as comments. */
  touchstone: string;
}

function notesOn({ correction, interpolated, held, ports }: SweepAsSet, { forcedDriver }: AnalyzerIdentity): string[] {
  const these = `ports ${listOf(ports)}`;
  const corrections = {
    full: `Corrected by the analyzer's full calibration of ${these}.`,
    partial: `Not fully corrected: the analyzer's correction is on, but is no full calibration of ${these}.`,
    off: "Not corrected: the analyzer's correction is off.",
    unknown: 'The analyzer does not confirm that it is corrected. Look at its screen.',
  };
  return [
    corrections[correction],
    ...(interpolated ? ['The calibration is interpolated from other frequencies.'] : []),
    ...(held ? ['The analyzer is in hold, and this is the sweep that it holds, not a new one.'] : []),
    ...(forcedDriver ? [`This model is not listed, and the ${forcedDriver} driver was forced on it.`] : []),
  ];
}

/**
 * The sweep that an analyzer is set to, through its own correction. A whole sweep that it holds is taken as it is. The
 * analyzer is left as it was, and handed back to its front panel.
 */
export async function takeSweep(link: Transport, clock: Clock, options: TakeSweepOptions = {}): Promise<TakenSweep> {
  requireKnownKeys('takeSweep', options, ['ports', 'signal', 'driver']);
  const { driver, ...asSet } = options;
  const vna = await connectVna(link, clock, { driver });
  const sweep = await vna.sweepAsSet({ ...asSet, keepHeld: true }).finally(() =>
    // The sweep, or the reason why there is none, matters more than a front panel that stays locked.
    link.goToLocal().catch((error: unknown) => {
      if (!(error instanceof InstrumentError)) throw error;
    }),
  );
  const { identity } = vna;
  const network = withRisingFrequency(sweep.network, link.resource);
  const notes = [...notesOn(sweep, identity), ...network.warnings.map(({ message }) => message)];
  const touchstone = formatNetworkTouchstone(network, {
    planes: sweep.correction === 'full' ? "those of the analyzer's calibration" : 'not defined by a full calibration',
    reference: "the analyzer's system impedance, taken to be 50 Ω",
    comments: [
      `Swept by ${identity.maker} ${identity.model}, serial ${identity.serial}, read at ${new Date(clock.nowMs()).toISOString()}`,
      `Analyzer ports ${listOf(sweep.ports)}; IF bandwidth ${formatFrequency(sweep.ifBandwidthHz)}; ` +
        `power ${formatNumber(sweep.powerDbm)} dBm; averages ${sweep.averages}`,
      ...notes,
    ],
  });
  return { ...sweep, network, identity, notes, touchstone };
}
