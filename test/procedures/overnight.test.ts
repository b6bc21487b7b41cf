import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { replay } from '../../procedures/replay.js';
import { createSimulation } from '../../simulators/simulation.js';
import { CheckFailedError, InstrumentError } from '../../src/errors.js';
import { calibratedBench, errorsOf, filesIn, recordsOf, resultOf, SWITCHED } from '../support/bench.js';

const MINUTE_MS = 60_000;
const until = (bench, minutes) => ({ timeMs: bench.clock.nowMs() + minutes * MINUTE_MS, label: 'morning' });
const switchedBench = () => calibratedBench({ edits: SWITCHED, switchPositions: 3 });
const flagsBySlot = (bench, board = 'stripline') =>
  recordsOf(bench.session, 'swept')
    .filter((record) => record.board === board)
    .map(({ number }) => resultOf(bench.session, board, number).flagged.join(' '));

/** Each slot of a board, as often as the journal accounts for it. */
function slotsOf(session, board) {
  const missed = recordsOf(session, 'missed').flatMap((record) =>
    Array.from({ length: record.slots }, (_, i) => ({ ...record, slot: record.slot + i })),
  );
  return [...recordsOf(session, 'swept'), ...missed]
    .filter((record) => record.board === board)
    .sort((a, b) => a.slot - b.slot);
}

describe('a twelve-hour night of faults', () => {
  let bench;
  let summary;
  beforeAll(async () => {
    bench = await switchedBench();
    const faults = [
      [25, 'fault drop'],
      [45, 'fault drop mid-block'],
      [65, 'fault garbage'],
      [85, 'fault short-block'],
      [105, 'fault silence 3min'],
      [118, 'fault silence 25min'],
      [165, 'fault huge-block'],
      [185, 'fault late-reply 2min'],
      [205, 'panel ifbw 3000'],
      [220.02, 'panel correction off'],
      [235, 'fault unplug 42min'],
      [325, 'fault power-cycle 4min'],
      [425, 'fault switch-error 12min'],
      [465, 'fault switch-stuck 12min'],
      [505, 'fault sensor-silence 12min'],
      [525, 'fault late-busy'],
      [565, 'drift 0.3dB port1'],
      [595, 'drift -0.3dB port1'],
    ];
    for (const [minutes, line] of faults) bench.later(minutes, line);
    summary = await bench.run({ everyS: 600, until: until(bench, 720) });
  });

  // The long silence, the pulled cable, the switch error, and the switch stuck at the position of `stripline`.
  it.each([
    ['stripline', [12, 13, 24, 25, 26, 43]],
    ['twin', [12, 13, 24, 25, 26, 43, 47]],
  ])('accounts for every slot of %s once, with a reason for each miss', (board, lost) => {
    const slots = slotsOf(bench.session, board);
    expect(slots.map(({ slot }) => slot)).toEqual([...Array(72).keys()]);
    const missed = slots.filter(({ type }) => type === 'missed');
    expect(missed.map(({ slot }) => slot)).toEqual(lost);
    for (const { reason } of missed) expect(reason).toMatch(/\w+ \w+ \w+/);
    expect(summary.boards.find((each) => each.board === board)).toMatchObject({
      taken: 72 - lost.length,
      missed: lost.length,
      analysisFailed: 0,
    });
  });

  it('stores no result that is both wrong and unflagged', () => {
    const results = recordsOf(bench.session, 'swept').map(({ board, number }) =>
      resultOf(bench.session, board, number),
    );
    const isRight = (result) => errorsOf(result).dk < 1e-3 && errorsOf(result).df < 0.05;
    expect(results.filter((result) => !isRight(result) && result.flagged.length === 0)).toEqual([]);
    expect(results.filter((result) => !isRight(result)).length).toBeGreaterThan(5);
    expect(results.filter((result) => result.flagged.length === 0).length).toBeGreaterThan(90);
  });

  it('flags warm-up, and the power cycle until the check standard passes', () => {
    const flags = Object.fromEntries(
      slotsOf(bench.session, 'twin').flatMap(({ slot, number }) =>
        number ? [[slot, resultOf(bench.session, 'twin', number).flagged]] : [],
      ),
    );
    expect(flags[32]).toEqual([]);
    expect(flags[33]).toEqual(expect.arrayContaining(['warm-up', 'power-cycled', 'check-failed']));
    expect(flags[38]).toEqual([]);
  });

  it('logs the sensor with each measurement, and goes on without it', () => {
    const unread = recordsOf(bench.session, 'swept').filter(({ sensors }) => sensors[0].value === null);
    expect(unread.map(({ slot }) => slot)).toEqual([51, 51]);
    expect(readFileSync(join(bench.session, 'measurements.csv'), 'utf8')).toMatch(/,note,chamber\n.*,2\d\.\d+\n/);
  });

  it('sums up', () => {
    expect(summary).toMatchObject({ trouble: 'check', interrupted: false });
    expect(summary.recovered).toBeGreaterThanOrEqual(10);
    expect(summary.boards[0].dk.mean).toBeCloseTo(4.1713, 2);
    expect(readFileSync(join(bench.session, 'summary.csv'), 'utf8')).toMatch(/^board,taken,missed,.*\ntwin,65,7,/);
  });

  it('replays to the same bytes from a moved copy without raw/ and results/', async () => {
    const [moved, out] = [join(bench.folder, 'moved'), join(bench.folder, 'replayed')];
    cpSync(bench.session, moved, { recursive: true });
    for (const folder of ['raw', 'results']) rmSync(join(moved, folder), { recursive: true });
    expect(await replay({ session: moved, out })).toMatchObject({ measurements: 131, different: [] });
    const kept = /^(result\.json|journal\.jsonl|.*\.s2p|.*\.csv)$/;
    expect(filesIn(out, kept)).toEqual(filesIn(bench.session, kept));
  });
});

describe('the schedule', () => {
  it('does not creep, and ignores steps of the wall clock', async () => {
    const bench = await calibratedBench();
    const startsMs = [];
    bench.onEvent = (event) => {
      if (event.type !== 'measured') return;
      startsMs.push(bench.clock.monotonicMs());
      if (event.number === 3) bench.clock.stepWallClock(-3600e3);
      if (event.number === 6) bench.clock.stepWallClock(9 * 3600e3);
    };
    await bench.run({ everyS: 600, until: until(bench, 100) });
    expect(startsMs.map((ms) => Math.round((ms - startsMs[0]) / 1000))).toEqual(
      [...Array(10).keys()].map((slot) => slot * 600),
    );
    expect(recordsOf(bench.session, 'clock-stepped').map(({ byMs }) => Math.round(byMs / 3600e3))).toEqual([-1, 9]);
  });

  it('says when it will end, after the first measurement', async () => {
    const bench = await calibratedBench();
    await bench.run({ everyS: 600, count: 4 });
    const types = bench.events.map(({ type }) => type);
    expect(types.indexOf('run-started')).toBe(types.indexOf('measured') + 1);
    expect(Math.abs(bench.eventsOf('run-started')[0].endsMs - bench.eventsOf('measured').at(-1).timeMs)).toBeLessThan(
      5000,
    );
  });

  it('counts over the whole session, so the same command adds nothing', async () => {
    const bench = await calibratedBench();
    await bench.measure();
    for (let time = 0; time < 2; time++) expect((await bench.run({ everyS: 0, count: 3 })).boards[0].taken).toBe(3);
    expect((await bench.run({ everyS: 0, count: 5 })).boards[0].taken).toBe(5);
  });

  it('resumes on its own grid, and records the slots in between as missed', async () => {
    const bench = await calibratedBench();
    const schedule = { everyS: 600, until: until(bench, 80) };
    void bench.clock.sleep(15 * MINUTE_MS).then(() => bench.interrupt.abort());
    expect(await bench.run(schedule)).toMatchObject({ interrupted: true });
    await bench.clock.sleep(30 * MINUTE_MS);
    await bench.run(schedule);
    expect(slotsOf(bench.session, 'stripline').map(({ type, reason }) => reason ?? type)).toEqual([
      ...['swept', 'swept', 'linkpath was not running.', 'linkpath was not running.'],
      ...['swept', 'swept', 'swept', 'swept'],
    ]);
  });

  it("closes a run whose end has passed, and starts the next night's", async () => {
    const bench = await calibratedBench();
    void bench.clock.sleep(5 * MINUTE_MS).then(() => bench.interrupt.abort());
    await bench.run({ everyS: 600, until: until(bench, 30) });
    await bench.clock.sleep(20 * 3600e3);
    expect(await bench.run({ everyS: 600, until: until(bench, 30) })).toMatchObject({
      boards: [{ taken: 4, missed: 2 }],
    });
  });

  it('records the slots that a slow measurement overruns', async () => {
    const bench = await calibratedBench();
    const { boards } = await bench.run({ everyS: 2, until: until(bench, 1) });
    expect(boards[0].missed).toBeGreaterThan(0);
    expect(slotsOf(bench.session, 'stripline').map(({ slot }) => slot)).toEqual([
      ...Array(slotsOf(bench.session, 'stripline').length).keys(),
    ]);
    expect(bench.eventsOf('notice').map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/longer than the interval/),
    );
  });
});

describe('before the technician leaves', () => {
  it('a dead link stops the run', async () => {
    const bench = await calibratedBench();
    bench.simulation.control('fault unplug');
    await expect(bench.run({ everyS: 600 })).rejects.toThrow(InstrumentError);
  });

  it('a board that is not connected stops the run', async () => {
    const bench = await calibratedBench();
    bench.simulation.control('connect nothing');
    await expect(bench.run({ everyS: 600 })).rejects.toThrow(CheckFailedError);
  });

  it('a run that failed to start has to show a result again, though no slot is due', async () => {
    const bench = await calibratedBench();
    bench.simulation.control('connect nothing');
    for (let time = 0; time < 2; time++)
      await expect(bench.run({ everyS: 600, count: 5 })).rejects.toThrow(/first measurement failed/);
    expect(bench.eventsOf('run-started')).toEqual([]);
  });

  it('a first round that is flagged is explained, and nobody is told to leave', async () => {
    const bench = await calibratedBench();
    bench.simulation.control('connect board dk=3.5');
    await bench.run({ everyS: 0, count: 1 });
    expect(bench.eventsOf('run-started')).toMatchObject([{ firstRound: 'in-doubt' }]);
    expect(bench.eventsOf('warning').map(({ warning }) => warning.code)).toContain('kit-differs');
  });

  it('a run too large for the disk is refused', async () => {
    const bench = await calibratedBench();
    await expect(bench.run({ everyS: 0, count: 1e12 })).rejects.toThrow(/needs about .* [MG]B free/);
  });

  it('it says what cannot be told without a check standard', async () => {
    const bench = await calibratedBench();
    await bench.run({ everyS: 0, count: 1 });
    expect(bench.eventsOf('notice').map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/no check standard.*cannot be told/),
    );
  });
});

describe('recovery', () => {
  it('goes from retry to device clear to reopening, with pauses that grow to a minute', async () => {
    const bench = await calibratedBench();
    bench.later(5, 'fault silence 90min');
    expect(await bench.run({ everyS: 600, count: 2 })).toMatchObject({ boards: [{ taken: 2 }], recovered: 1 });
    const operations = readFileSync(join(bench.session, 'transcript/0002.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const afterFaults = operations.flatMap((operation, i) =>
      operation.error ? [operations.slice(i + 1).find(({ on }) => on).op] : [],
    );
    expect([...new Set(afterFaults)]).toEqual(['write', 'clear', 'reopen']);
    const pausesS = operations.filter(({ op }) => op === 'sleep').map(({ about }) => parseInt(about) / 1000);
    expect(pausesS).toEqual(expect.arrayContaining([1, 2, 4, 8, 16, 32, 60]));
  });

  it('waits out a long outage when there is no interval', async () => {
    const bench = await calibratedBench();
    bench.later(0.2, 'fault unplug 5h');
    expect(await bench.run({ everyS: 0, count: 6 })).toMatchObject({
      boards: [{ taken: 6, missed: 0 }],
      trouble: null,
    });
  });

  it.each([
    ['comes back', '22min', [0, 1, 3, 4, 5]],
    ['stays away', '5h', [0, 1]],
  ])('waits on a resume for an analyzer that %s, and accounts for every slot', async (_, outage, taken) => {
    const bench = await calibratedBench();
    const schedule = { everyS: 600, until: until(bench, 60) };
    void bench.clock.sleep(15 * MINUTE_MS).then(() => bench.interrupt.abort());
    await bench.run(schedule);
    bench.simulation.control(`fault unplug ${outage}`);
    expect(await bench.run(schedule)).toMatchObject({ trouble: 'check', interrupted: false });
    const slots = slotsOf(bench.session, 'stripline');
    expect(slots.map(({ slot }) => slot)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(slots.filter(({ type }) => type === 'swept').map(({ slot }) => slot)).toEqual(taken);
    expect(slots[2].reason).not.toMatch(/not running/);
    expect(await replay({ session: bench.session, out: join(bench.folder, 'out') })).toMatchObject({ different: [] });
  });

  it.each(['8720es', 'pna', 'znb', 'ena'])(
    "gives the %s back after a power cycle with none of the run's settings",
    async (model) => {
      const bench = await calibratedBench({ model });
      const before = bench.simulation.analyzerState().settings;
      const twin = createSimulation({ model, clock: bench.clock });
      twin.control('fault power-cycle');
      bench.later(5, 'fault power-cycle 1min');
      expect(await bench.run({ everyS: 600, count: 2 })).toMatchObject({ boards: [{ taken: 2, flagged: 1 }] });
      // The channels of a PNA or ZNB stay on the analyzer during a run, so they go with the power.
      const expected = ['pna', 'znb'].includes(model) ? twin.analyzerState().settings : before;
      expect(bench.simulation.analyzerState().settings).toEqual(expected);
    },
  );

  it('flags every result after a power cycle when there is no check standard', async () => {
    const bench = await calibratedBench();
    bench.later(15, 'fault power-cycle 1min');
    await bench.run({ everyS: 1200, count: 4 });
    expect(flagsBySlot(bench)).toEqual(['', 'warm-up power-cycled', 'warm-up power-cycled', 'power-cycled']);
  });

  it.each([
    [
      'Preset after the outage',
      [
        [9, 'fault power-cycle 2min'],
        [11.01, 'panel preset'],
      ],
    ],
    [
      'a garbled status reply',
      [
        [5, 'panel preset'],
        [6, 'fault garbage'],
      ],
    ],
  ])('takes it for a power cycle when the status bit may be lost to %s', async (_, mishaps) => {
    const bench = await calibratedBench();
    for (const [minutes, line] of mishaps) bench.later(minutes, line);
    await bench.run({ everyS: 600, count: 2 });
    expect(flagsBySlot(bench)).toEqual(['', expect.stringContaining('warm-up power-cycled')]);
    expect(bench.eventsOf('fault').map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/cannot be ruled out/),
    );
  });

  it('takes it for a power cycle when the first status reply after an outage is lost', async () => {
    const bench = await calibratedBench();
    bench.later(5, 'fault power-cycle');
    let outage = false;
    bench.onEvent = ({ type }) => void (outage ||= type === 'fault');
    bench.onWrite = (message) => {
      if (!outage || !message.startsWith('ESR?')) return;
      bench.onWrite = () => undefined;
      bench.simulation.control('fault garbage');
    };
    await bench.run({ everyS: 600, count: 2 });
    expect(flagsBySlot(bench)).toEqual(['', 'warm-up power-cycled']);
    expect(bench.eventsOf('fault')[1].message).toMatch(/cannot be ruled out/);
  });

  it('flags a drift that breaks reciprocity, and a cable that changes the match', async () => {
    const bench = await calibratedBench();
    bench.later(5, 'drift 0.2dB port1');
    bench.later(15, 'drift -0.2dB port1');
    bench.later(25, 'connect board loose');
    await bench.run({ everyS: 600, count: 4 });
    expect(flagsBySlot(bench)).toEqual([
      '',
      expect.stringContaining('drift-reciprocity'),
      '',
      expect.stringContaining('drift-match'),
    ]);
  });

  it('goes on with the other boards when one keeps failing, and still comes to an end', async () => {
    const bench = await switchedBench();
    bench.simulation.control('connect nothing at 2');
    const { boards, trouble } = await bench.run({ everyS: 60, count: 3 });
    expect(boards).toMatchObject([
      { board: 'twin', taken: 0, missed: 100 },
      { board: 'stripline', taken: 3, missed: 0, flagged: 0 },
    ]);
    expect(trouble).toBe('instrument');
  });

  it('keeps the raw sweep of an analysis that fails, and goes on', async () => {
    const bench = await calibratedBench();
    bench.later(5, 'connect nothing');
    bench.later(15, 'connect board');
    expect(await bench.run({ everyS: 600, count: 3 })).toMatchObject({
      boards: [{ taken: 3, analysisFailed: 1 }],
      trouble: 'check',
    });
    expect(Object.keys(filesIn(join(bench.session, 'raw/boards')))).toHaveLength(3);
  });
});
