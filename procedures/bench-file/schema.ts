import * as z from 'zod';
import { FAMILY_NAMES } from '../../drivers/common/model.js';
import { MAX_PORT } from '../../drivers/common/ports.js';
import { METHOD_NAMES, METHODS } from '../../src/calibration/methods.js';
import { geometryType, keysIn } from './analysis-keys.js';
import * as is from './values.js';

// The shape of bench.yaml. Each description serves as an editor's hint, and ends the message for a missing key.

const section = z.strictObject;
const listOf = <Item extends z.ZodType>(item: Item) => z.array(item).min(1);

const analyzer = section({
  resource: is.resource.describe('Where the analyzer is, such as GPIB0::16::INSTR or sim:8720es.'),
  switchError: is
    .choice('auto', 'first-tier', 'measured', 'adopted', 'asymmetric', 'ignore')
    .prefault('auto')
    .describe(
      'How switch error is removed. auto takes the first that it can of asymmetric, measured and first-tier. With no kit, adopted takes the calibration that the analyzer holds.',
    ),
  ports: z
    .array(is.wholeNumber(1, MAX_PORT))
    .refine(
      (ports) => (ports.length === 2 && ports[0] !== ports[1]) || ports.toSorted().join() === '1,2,3,4',
      'must be two different ports, like [3, 4], or for pairs the ports 1 to 4.',
    )
    .optional()
    .describe(
      "The analyzer's two ports that the cables are on, if not [1, 2]. For pairs, four: the ends of P, then of N.",
    ),
  driver: is
    .choice(...FAMILY_NAMES)
    .optional()
    .describe("Drives a model that is not listed with this family's driver."),
  restore: is.yesOrNo.optional().describe("With false, the analyzer's state is neither saved nor put back."),
});

const sweep = section({
  pointsPerBand: is.wholeNumber(11, 100_001).prefault('201').describe('Both edges count.'),
  ifBandwidth: is.bandwidth.prefault('100 Hz').describe('Narrower is quieter and slower.'),
  power: is.power.prefault('-10 dBm').describe('Source power.'),
  averages: is.wholeNumber(1, 999).prefault('1').describe('Sweeps to average.'),
});

const calibration = section({
  method: is
    .choice(...METHOD_NAMES)
    .prefault('trl')
    .describe(`${METHOD_NAMES.map((name) => `${name} ${METHODS[name].summary}`).join('; ')}.`),
  checkThru: is.yesOrNo.prefault('true').describe('Connect the thru again at the end, as an independent check.'),
  maxAge: is.duration.prefault('24 h').describe('Measurements with an older calibration get a warning.'),
  dkEstimate: is.permittivity.optional().describe("A rough Dk of the kit's laminate."),
});

const LABEL = 'The words printed on the kit.';

const kit = section({
  name: is.text.describe('Boards refer to the kit by this name.'),
  thru: section({
    label: is.text.prefault('THRU').describe(LABEL),
    length: is.lengthOrZero.prefault('0 mm').describe('In the same measure as the lines.'),
    delay: is.delayOrZero.optional().describe('In place of length, if the lines are given as delays.'),
  })
    .prefault({})
    .describe('The reference planes are at its centre.'),
  reflect: section({
    label: is.text.prefault('REFLECT').describe(LABEL),
    type: is.choice('open', 'short').describe('It is open or short.'),
    offset: is.signedLength.optional().describe('From the centre of the thru, away from the port.'),
    onePortAtATime: is.yesOrNo.prefault('false').describe('Set it if the kit has only one reflect.'),
  }).describe('Write it like { label: REFLECT, type: open }.'),
  lines: listOf(
    section({
      label: is.text.describe(LABEL),
      length: is.length.optional().describe('In the same measure as the thru, such as 65 mm.'),
      delay: is.delay
        .optional()
        .describe('In place of length, such as 440 ps. Boards are then not checked against the kit.'),
    }),
  ).describe('The line standards, each like { label: LINE 1, length: 65 mm }.'),
  asymmetric: section({ label: is.text.prefault('ASYMMETRIC').describe(LABEL) })
    .optional()
    .describe('A lossy two-port with unlike ends, which gives the switch terms. Write it like { label: PAD }.'),
});

const tolerances = section(keysIn('tolerances'));
const geometry = section({
  type: geometryType.prefault('stripline').describe('The kind of line.'),
  ...keysIn('geometry'),
});
const copper = section(keysIn('copper'));
const model = section(keysIn('model'));

const limitsOf = (bound: z.ZodType<number, string>, description: string) =>
  z
    .array(
      section({
        at: is.frequency.describe('The frequency, such as 10 GHz.'),
        min: bound.optional(),
        max: bound.optional(),
      }),
    )
    .prefault([])
    .describe(description);

const limits = section({
  dk: limitsOf(is.permittivity, 'Each like { at: 1 GHz, min: 4.0, max: 4.35 }.'),
  df: limitsOf(is.fraction, 'Each like { at: 1 GHz, max: 0.025 }.'),
  loss: limitsOf(is.decibels, "Over the board's length. Each like { at: 10 GHz, max: 8.5 dB }."),
  deltaL: limitsOf(is.decibelsPerInch, 'The smooth Delta-L fit. Each like { at: 8 GHz, max: 0.9 dB/inch }.'),
  straddling: is
    .choice('mark', 'in-doubt')
    .optional()
    .describe('For a value whose interval reaches to both sides of its limit; mark unless set.'),
});

const boardLine = section({
  label: is.text.describe('The words printed on the board.'),
  length: is.lengthOrZero.describe('Such as 2 in. Only the differences count.'),
  position: is.text.optional().describe('The switch position that holds this line.'),
});

const board = section({
  name: is.text.describe('The name that "linkpath measure" takes.'),
  kit: is.text.optional().describe('The name of the kit on this board or its panel.'),
  length: is.length.optional().describe('The length between the reference planes, such as 202.6 mm.'),
  lines: z
    .array(boardLine)
    .min(2)
    .optional()
    .describe('In place of kit and length: two or more lengths of one line, each like { label: 2IN, length: 2 in }.'),
  pairs: is.text.optional().describe('If the lines are pairs: the ports of near P,N and far P,N, like "1,3:2,4".'),
  position: is.text.optional().describe('The switch position that holds it.'),
  geometry: geometry.optional().describe('Without it, the split of loss between copper and laminate is an estimate.'),
  copper: copper.optional().describe('Smooth, and 58 MS/m, unless set.'),
  tolerances: tolerances.optional().describe('Each replaces the one at the top level.'),
  limits: limits.prefault({}).describe('A measurement passes if it meets them all.'),
  model: model.optional().describe('How Dk, Df and the Debye model are extracted.'),
}).meta({
  // For editors. The reader's own check has better words.
  anyOf: [['kit', 'length'], ['lines']].map((required) => ({
    type: 'object',
    properties: Object.fromEntries(required.map((key) => [key, { type: key === 'lines' ? 'array' : 'string' }])),
    required,
  })),
});

const position = section({
  name: is.text.describe('Boards refer to the position by this name.'),
  commands: listOf(is.instrumentText).describe('The commands that select it, sent in order.'),
  readBack: z
    .array(
      section({
        query: is.instrumentText.describe('A query that shows the state of the switch.'),
        expect: is.instrumentText.describe('The reply when this position is selected.'),
      }),
    )
    .prefault([])
    .describe('Asked after settling.'),
  checkStandardKit: is.text.optional().describe('If it holds a check standard: the kit that calibrates it.'),
});

const rfSwitch = section({
  resource: is.resource.describe('Where the switch is, such as GPIB0::9::INSTR or sim:switch.'),
  settle: is.duration.prefault('100 ms').describe('The wait after switching.'),
  positions: listOf(position).describe('Each has a name and commands.'),
});

const sensor = section({
  name: is.text.describe('Its name in the log.'),
  resource: is.resource.describe('Where the sensor is, such as GPIB0::22::INSTR or sim:sensor.'),
  query: is.instrumentText.describe('A query that returns one number.'),
  unit: is.text.optional().describe('Shown after the number.'),
});

const run = section({
  warmUp: is.duration.prefault('30 min').describe('Results this soon after a power cycle are flagged.'),
  notify: listOf(is.argument)
    .optional()
    .describe('A program and its arguments, like [node, notify.js]. No shell runs.'),
});

const simulator = section({
  seed: is.wholeNumber(0).prefault('1').describe('Picks the simulated bench and its noise.'),
  timeScale: is.ratio.prefault('0').describe('1 for real sweep times, 0 for none.'),
  defaults: is
    .choice('lab', 'shop-floor')
    .optional()
    .describe('On the shop-floor bench no two boards are alike; lab unless set.'),
});

export const benchFile = section({
  operator: is.text.optional().describe('Who runs the bench.'),
  lab: is.text.optional().describe('The lab that certificates name.'),
  customer: is.text.optional().describe('The customer that certificates name.'),
  analyzer: analyzer.describe('It holds the resource of the network analyzer.'),
  sweep: sweep.prefault({}).describe('The stimulus.'),
  bands: z.array(is.frequency).min(2).describe('The band edges, rising, like [200 MHz, 930 MHz, 4.3 GHz, 20 GHz].'),
  calibration: calibration.prefault({}).describe('How the kit is solved and checked.'),
  kits: z.array(kit).prefault([]).describe('The TRL kits, each with a name, a reflect and lines.'),
  boards: listOf(board).describe('The lines to measure, each with a name, and a kit and a length or lines.'),
  tolerances: tolerances.optional().describe('Two standard deviations each. They apply to every board.'),
  switch: rfSwitch.optional().describe('An RF switch, for several boards in one run.'),
  sensors: z.array(sensor).prefault([]).describe('Logged with each measurement.'),
  run: run.prefault({}).describe('For "linkpath run".'),
  simulator: simulator.prefault({}).describe('For sim: resources.'),
}).meta({ title: 'linkpath bench file' });

/** The file's content, in SI units and with defaults filled in. */
export type BenchFile = z.output<typeof benchFile>;

/** The text of `bench.schema.json`. */
export function benchJsonSchema(): string {
  return `${JSON.stringify(z.toJSONSchema(benchFile, { io: 'input', target: 'draft-7' }), null, 2)}\n`;
}
