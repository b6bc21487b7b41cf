import type { Clock } from '../src/clock.js';
import { InstrumentError, LinkClosedError } from '../src/errors.js';
import { Dialogue } from './dialogue.js';
import { Hp8720 } from './hp8720.js';
import { parseIdentity } from './replies.js';
import type { Transport } from './transport.js';
import type { AnalyzerIdentity, Vna } from './vna.js';

interface Family {
  models: RegExp;
  create: (dialogue: Dialogue, identity: AnalyzerIdentity) => Vna | Promise<Vna>;
}

// Makers have been renamed, so only the model field is matched.
const FAMILIES: Family[] = [
  { models: /^(87(19|20|22)(D|ES)|8753(D|E|ES))$/i, create: (dialogue, identity) => new Hp8720(dialogue, identity) },
];

const ONE_PATH_MODELS = /^(87\d\dET|(Planar ?)?TR\d+.*)$/i;

const ATTEMPTS = 3;
const RETRY_PAUSE_MS = 200;

/** An earlier program may have left half a block, or a reply that comes only after the clear, so it takes a few tries. */
async function identify(dialogue: Dialogue, clock: Clock): Promise<AnalyzerIdentity> {
  for (let attempt = 1; ; attempt++) {
    try {
      await dialogue.transport.clear();
      return await dialogue.ask('*IDN?', parseIdentity);
    } catch (error) {
      if (attempt === ATTEMPTS || !(error instanceof InstrumentError) || error instanceof LinkClosedError) throw error;
      await clock.sleep(RETRY_PAUSE_MS);
    }
  }
}

/** Clears the link and picks the driver from the identity reply. It changes no setting and reads no status. */
export async function connectVna(transport: Transport, clock: Clock): Promise<Vna> {
  const dialogue = new Dialogue(transport);
  const identity = await identify(dialogue, clock);
  const name = `${identity.maker} ${identity.model} at ${transport.resource}`;
  if (ONE_PATH_MODELS.test(identity.model)) {
    throw new InstrumentError(
      `The ${name} is a one-path analyzer: it cannot measure S12 and S22, which TRL needs. Use a full two-port one.`,
    );
  }
  const family = FAMILIES.find(({ models }) => models.test(identity.model));
  if (!family) {
    throw new InstrumentError(
      `linkpath has no driver for the ${name}. It drives the HP 8719, 8720, 8722 and 8753, Keysight PNA and ENA, ` +
        'R&S ZNB and ZVA, and Copper Mountain analyzers. Check the address.',
    );
  }
  return family.create(dialogue, identity);
}
