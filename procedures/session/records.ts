import * as z from 'zod';
import { METHOD_NAMES } from '../../src/calibration/methods.js';
import { InputError } from '../../src/base/errors.js';

// Sessions come from other people, so every record is checked on reading, and a path cannot leave raw/.
const storedFile = z.object({ path: z.string().regex(/^raw(\/[\w-]+)+\.\w+$/), sha256: z.string() });
const warning = z.object({ code: z.string(), message: z.string() });
const count = z.int().nonnegative();
const labelled = z.object({ label: z.string(), lengthM: z.number() });

const kit = z.object({
  name: z.string(),
  thru: labelled,
  reflect: z.object({
    label: z.string(),
    type: z.enum(['open', 'short']),
    offsetM: z.number().optional(),
    onePortAtATime: z.boolean(),
  }),
  lines: z.array(labelled),
  assumedDk: z.number().min(1).optional(),
  asymmetric: z.object({ label: z.string() }).optional(),
});

const analyzer = z.object({
  maker: z.string(),
  model: z.string(),
  serial: z.string(),
  firmware: z.string(),
  forcedDriver: z.string().optional(),
});

const stimulus = z.object({
  segments: z.array(z.object({ startHz: z.number(), stopHz: z.number(), points: count })),
  ifBandwidthHz: z.number(),
  powerDbm: z.number(),
  averages: count,
  ports: z.tuple([count, count]).readonly().optional(),
});

const plan = z.object({
  bandEdgesHz: z.array(z.number()),
  stimulus,
  switchError: z.enum(['first-tier', 'measured', 'adopted', 'asymmetric', 'ignore']),
  method: z.enum(METHOD_NAMES),
  dkEstimate: z.number().optional(),
  checkThru: z.boolean(),
  paths: z.array(
    z.object({
      /** One TRL with it. Absent for boards that are several lines. */
      kit: kit.optional(),
      position: z.string().optional(),
      /** Absent where a position holds a check standard. */
      board: z.string().optional(),
      /** The label of the one line of `board` that this position holds. */
      line: z.string().optional(),
      /** The route has four ports. */
      pair: z.boolean().optional(),
    }),
  ),
});

const verdict = z.object({
  passed: z.boolean(),
  bands: z.array(
    z.object({
      fromHz: z.number(),
      toHz: z.number(),
      line: z.string(),
      phaseMarginDeg: z.number(),
      seamDisagreement: z.number().nullable(),
      thruError: z.number().nullable(),
      passed: z.boolean(),
    }),
  ),
  problems: z.array(z.string()),
});

const schedule = z.object({
  everyS: z.number().nonnegative(),
  /** `label` is the time as typed, by which the same command is known again. */
  until: z.object({ timeMs: z.number(), label: z.string() }).optional(),
  count: count.optional(),
});

const specimen = z.object({ serial: z.string(), lot: z.string(), note: z.string() }).partial();

const linkOptions = { resource: z.string().optional() };
const measuringOptions = { ...linkOptions, acceptFailedCalibration: z.boolean().optional() };

const request = z.discriminatedUnion('procedure', [
  z.object({
    procedure: z.literal('calibrate'),
    ...linkOptions,
    kit: z.string().optional(),
    board: z.string().optional(),
    again: z.boolean().optional(),
    redo: z.array(count).optional(),
    check: z.boolean().optional(),
    from: z.string().optional(),
  }),
  z.object({
    procedure: z.literal('measure'),
    ...measuringOptions,
    board: z.string(),
    ...specimen.shape,
    next: z.boolean().optional(),
  }),
  z.object({ procedure: z.literal('void'), board: z.string(), number: count, why: z.string() }),
  z.object({ procedure: z.literal('run'), ...measuringOptions, board: z.string().optional(), ...schedule.shape }),
]);

const stepFiles = z.object({
  sweeps: z.array(storedFile),
  switchTerms: storedFile.optional(),
  firstTier: storedFile.optional(),
});
const stepDone = z.object({
  step: z.string(),
  files: stepFiles,
  /** Present where the technician accepted the step in spite of `findings`. */
  note: z.string().optional(),
  findings: z.array(warning),
});

const importedCalibration = z.object({
  plan,
  analyzer,
  steps: z.array(stepDone.extend({ timeMs: z.number() })),
  verdicts: z.array(verdict),
  /** When the analyzer was last found restarted, if nothing has confirmed the calibration since. */
  powerCycledMs: z.number().optional(),
  /** What the last check said, if it failed. */
  failedCheck: z.string().optional(),
});

/** The bench file that the session's was copied from. `path` is relative to the session. */
const benchOrigin = z.object({ path: z.string(), sha256: z.string() });

const storedLine = z.object({ label: z.string(), file: storedFile, path: count, timeMs: z.number() });

const measurementId = { board: z.string(), number: count };
const slotId = { run: count, slot: count };

/** A result's numbers at one frequency. Each is `null` where the result has no usable value there. */
export type Headline = { frequencyHz: number; dk: number | null; df: number | null; lossDb: number | null };

const headline = z.object({
  frequencyHz: z.number(),
  dk: z.number().nullable(),
  df: z.number().nullable(),
  lossDb: z.number().nullable(),
});

const reading = z.number().nullable();

const figures = z.object({
  /** A digest of the settings that the numbers depend on. */
  settings: z.string(),
  quoted: z.array(
    z.object({
      frequencyHz: z.number(),
      dk: reading,
      dkUncertainty: reading,
      df: reading,
      dfUncertainty: reading,
      lossDb: reading,
      lossUncertaintyDb: reading,
      dbPerInch: reading,
    }),
  ),
  limits: z.array(
    z.object({
      quantity: z.enum(['dk', 'df', 'loss', 'deltaL']),
      frequencyHz: z.number(),
      min: z.number().optional(),
      max: z.number().optional(),
      value: reading,
      passed: z.boolean(),
      uncertainty: reading.optional(),
      straddles: z.boolean().optional(),
      floor: z.number().optional(),
      undecided: z.boolean().optional(),
    }),
  ),
});

const record = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.object({ type: z.literal(type), ...shape });

const entry = z.discriminatedUnion('type', [
  /** `bench` is the text of the bench file, whenever it has changed. */
  record('opened', { request, version: z.string(), bench: z.string().optional(), benchOrigin: benchOrigin.optional() }),
  record('closed', { error: z.string().optional() }),
  record('state-saved', { analyzer, file: storedFile, movesAttenuator: z.boolean().optional() }),
  record('state-restored', {}),
  record('power-cycled', {}),
  /** `keep` names the steps that it takes over from the calibration before it. */
  record('calibration-started', { plan, analyzer, keep: z.array(z.string()) }),
  record('calibration-imported', importedCalibration.shape),
  /** Whatever was on a route's cables before its first standard: usually nothing. */
  record('ends-swept', { path: count, file: storedFile }),
  record('step-done', stepDone.shape),
  record('step-rejected', { step: z.string(), files: stepFiles, findings: z.array(warning) }),
  record('step-retried', { step: z.string() }),
  record('step-undone', { step: z.string() }),
  record('calibration-judged', { verdicts: z.array(verdict) }),
  record('checked', { calibration: count, file: storedFile, passed: z.boolean(), message: z.string() }),
  record('run-started', { ...schedule.shape, boards: z.array(z.string()) }),
  record('run-ended', {}),
  record('clock-stepped', { byMs: z.number() }),
  record('fault', { message: z.string() }),
  record('recovered', { message: z.string() }),
  record('missed', { board: z.string(), ...slotId, slots: count, reason: z.string() }),
  /** A board's sweep that the operator took again. It is no measurement, but it is kept. */
  record('sweep-rejected', { board: z.string(), file: storedFile, findings: z.array(warning) }),
  /** One line of a board with no kit, counted from 0. It is part of no measurement until a `swept` lists it. */
  record('line-swept', {
    board: z.string(),
    ...specimen.shape,
    index: count,
    ...storedLine.omit({ timeMs: true }).shape,
    calibration: count,
    marks: z.array(warning),
  }),
  record('swept', {
    ...measurementId,
    ...z.object(slotId).partial().shape,
    ...specimen.shape,
    file: storedFile,
    calibration: count,
    path: count,
    /** Of a board with no kit. `file` and `path` are then those of the first. */
    lines: z.array(storedLine).min(2).optional(),
    /** The earlier raw sweep that drift is judged against. */
    baseline: storedFile.optional(),
    /** Circumstances that the sweep itself does not show. */
    marks: z.array(warning),
    sensors: z.array(z.object({ name: z.string(), value: z.number().nullable() })),
  }),
  record('analyzed', {
    ...measurementId,
    headline,
    withinLimits: z.boolean(),
    flags: z.array(z.string()),
    figures: figures.optional(),
  }),
  record('voided', { ...measurementId, why: z.string() }),
  record('analysis-failed', { ...measurementId, reason: z.string() }),
]);

const LAST_DATE_MS = 8.64e15;

/** `operations` is how much of the turn's transcript counts, once this line is in the journal. */
const stamp = z.object({ timeMs: z.number().min(-LAST_DATE_MS).max(LAST_DATE_MS), segment: count, operations: count });

export function parseRecord(json: unknown): JournalRecord {
  return Object.assign(entry.parse(json), stamp.parse(json));
}

/** A request as the journal will give it back. One that the journal could not hold is refused. */
export function parseRequest<T extends Request>(given: T): T {
  const parsed = request.safeParse(JSON.parse(JSON.stringify(given)));
  if (parsed.success) return parsed.data as T;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`The option ${path.join('.')} of ${given.procedure} is wrong: ${message}.`);
}

export function parseImportedCalibration(json: unknown): ImportedCalibration {
  return importedCalibration.parse(json);
}

export type JournalEntry = z.infer<typeof entry>;
export type JournalRecord = JournalEntry & z.infer<typeof stamp>;
export type RecordOf<Type extends JournalEntry['type']> = Extract<JournalRecord, { type: Type }>;
export type StoredFile = z.infer<typeof storedFile>;
export type StoredLine = z.infer<typeof storedLine>;
export type BenchOrigin = z.infer<typeof benchOrigin>;
export type StepFiles = z.infer<typeof stepFiles>;
export type CalibrationPlan = z.infer<typeof plan>;
type ImportedCalibration = z.infer<typeof importedCalibration>;
export type DoneStep = ImportedCalibration['steps'][number];
export type Schedule = z.infer<typeof schedule>;
export type Figures = z.infer<typeof figures>;
export type Specimen = z.infer<typeof specimen>;
export type Request = z.infer<typeof request>;
export type RequestOf<Name extends Request['procedure']> = Extract<Request, { procedure: Name }>;
