import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { replay } from '../../procedures/replay.js';
import { InterruptedError } from '../../src/errors.js';
import { FakeClock } from '../../src/fake-clock.js';
import { benchText, calibratedBench, filesIn, journalOf, once, resultOf, simulatedBench } from '../support/bench.js';
import { linkpath } from '../support/cli.js';
import { ROOT } from '../support/needs.js';
import { scratchFolder } from '../support/scratch.js';

const fresh = () => join(scratchFolder(), 'out');
const RECORDED = /\.(s2p|json|jsonl|csv|yaml)$/;

function copyOf(session, ...without) {
  const copy = fresh();
  cpSync(session, copy, { recursive: true });
  for (const name of without) rmSync(join(copy, name), { recursive: true });
  return copy;
}

function edit(path, from, to) {
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
}

/** A mistake, Ctrl-C, a lost link, resumes, an edited bench file, a failed analysis and a run. */
let session;
beforeAll(async () => {
  const bench = simulatedBench();
  ({ session } = bench);
  bench.answer = once({ 'Step 3': { lines: ['connect nothing'] } });
  bench.onEvent = ({ type, label }) => type === 'progress' && label.startsWith('LINE 1') && bench.interrupt.abort();
  await bench.calibrate().catch(() => undefined);
  bench.onEvent = ({ type, label }) =>
    type === 'judged' && label.startsWith('LINE 2') && bench.simulation.control('fault unplug');
  await bench.calibrate().catch(() => undefined);
  bench.onEvent = () => undefined;
  await bench.calibrate().catch(() => undefined);
  bench.simulation.control('fault plug');
  await bench.calibrate();
  await bench.measure({ board: 'no such board' }).catch(() => undefined);
  await bench.measure();
  writeFileSync(join(session, 'bench.yaml'), benchText(['terms: 2', 'terms: 3']));
  await bench.run({ everyS: 600, count: 3 });
});

describe('replay', () => {
  it('rebuilds the whole session byte for byte, opening no link and changing nothing', async () => {
    expect(journalOf(session).filter(({ type, error }) => type === 'closed' && error)).toHaveLength(3);
    const [moved, out] = [copyOf(session, 'raw', 'results', 'bench.yaml'), fresh()];
    const before = filesIn(moved);
    const connect = vi.spyOn(Socket.prototype, 'connect');
    expect(await linkpath(['replay', moved, '--out', out])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('segments 7'),
    });
    expect(connect).not.toHaveBeenCalled();
    expect(filesIn(moved)).toEqual(before);
    const kept = /\.(s2p|json|csv|yaml)$|journal/;
    expect(filesIn(out, kept)).toEqual(filesIn(session, kept));
  });

  it('gives a session that replays again', async () => {
    const [first, second] = [fresh(), fresh()];
    await replay({ session, out: first });
    expect(await replay({ session: first, out: second })).toMatchObject({ identical: 3, different: [] });
    expect(filesIn(second, RECORDED)).toEqual(filesIn(first, RECORDED));
  });

  it.each(['pna', 'znb', 'ena', 'cmt'])('follows the %s driver too', async (model) => {
    const bench = await calibratedBench({ model });
    await bench.run({ everyS: 60, count: 2 });
    expect(await replay({ session: bench.session, out: fresh() })).toMatchObject({ identical: 2, different: [] });
  });

  it('needs no earlier session that a calibration came from', async () => {
    const bench = await calibratedBench();
    const from = bench.session;
    bench.session = fresh();
    await bench.calibrate({ from });
    await bench.measure();
    rmSync(from, { recursive: true });
    expect(await replay({ session: bench.session, out: fresh() })).toMatchObject({ identical: 1 });
  });

  it('keeps the recorded pace, times the speed', async () => {
    const tookMs = async (speed) => {
      const clock = new FakeClock();
      await replay({ session, out: fresh(), speed, clock });
      return clock.monotonicMs();
    };
    // The run waits ten minutes between its two measurements.
    expect(await tookMs(1)).toBeGreaterThan(600e3);
    expect((await tookMs(1)) / (await tookMs(50))).toBeCloseTo(50, 1);
    expect(await tookMs(Infinity)).toBe(0);
  });

  it('names the first difference', async () => {
    const copy = copyOf(session);
    const path = join(copy, 'transcript/0001.jsonl');
    const line =
      readFileSync(path, 'utf8')
        .split('\n')
        .findIndex((text) => text.includes('OUTPRAW1')) + 1;
    edit(path, /OUTPRAW1/g, 'OUTPDATA');
    const { code, stderr } = await linkpath(['replay', copy, '--out', fresh()]);
    expect(code).toBe(4);
    expect(stderr).toMatch(
      new RegExp(
        `0001\\.jsonl, line ${line}: the first difference\\. Recorded: write ".*OUTPDATA.*Now: write ".*OUTPRAW1`,
      ),
    );
  });

  it('reports a stored result that the recording does not give', async () => {
    const copy = copyOf(session);
    edit(join(copy, 'results/stripline/0002/result.json'), '"dk": [4', '"dk": [5');
    expect(await linkpath(['replay', copy, '--out', fresh()])).toMatchObject({
      code: 4,
      stdout: expect.stringContaining('results/stripline/0002/result.json'),
    });
  });

  it.each([
    ['missing', (path) => rmSync(path), /0004\.jsonl is missing/],
    ['cut short', (path) => edit(path, /(?<=^(.*\n){9})[^]*/, ''), /ends after line 9/],
    ['damaged', (path) => edit(path, '"op":"open"', '"op":7'), /line 2: the operation is damaged/],
  ])('says that a transcript is %s', async (_, damage, message) => {
    const copy = copyOf(session);
    damage(join(copy, 'transcript/0004.jsonl'));
    expect(await linkpath(['replay', copy, '--out', fresh()])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });

  it('can be interrupted', async () => {
    await expect(replay({ session, out: fresh(), signal: AbortSignal.abort() })).rejects.toThrow(InterruptedError);
  });

  it.each(['replay', 'reanalyze'])('%s writes neither into the session nor over other files', async (command) => {
    for (const out of [session, join(session, 'inner'), join(session, '..')])
      expect((await linkpath([command, session, '--out', out])).code).toBe(2);
  });
});

describe('reanalyze', () => {
  it('gives the same bytes with the same settings, from the raw sweeps alone', async () => {
    const out = fresh();
    expect((await linkpath(['reanalyze', copyOf(session, 'transcript', 'results'), '--out', out])).code).toBe(0);
    expect(filesIn(join(out, 'results/stripline/0003'))).toEqual(filesIn(join(session, 'results/stripline/0003')));
  });

  it('shows what other settings change', async () => {
    const [before, out] = [filesIn(session), fresh()];
    const { stdout } = await linkpath([
      'reanalyze',
      session,
      '--out',
      out,
      '--length',
      '204.626mm',
      '--method',
      'multiline',
      '--width',
      '0.3mm',
    ]);
    expect(stdout).toMatch(
      /lengthM: 0\.2026 -> 0\.2046[^]*method: "trl" -> "multiline"[^]*crossSection\.widthM: 0\.00032 -> 0\.0003/,
    );
    // Dk goes as 1/length².
    expect(stdout).toMatch(/Dk +4\.17\d* +4\.09\d* +-2 %/);
    expect(resultOf(out, 'stripline', 1).settings.crossSection).toMatchObject({ widthM: 0.3e-3, spacingM: 0.75e-3 });
    expect(readFileSync(join(out, 'changes.csv'), 'utf8').trim().split('\n')).toHaveLength(4);
    expect(filesIn(session)).toEqual(before);
  });

  it('names an edited raw sweep, and recomputes the others', async () => {
    const [copy, out] = [copyOf(session), fresh()];
    edit(join(copy, 'raw/boards/stripline/0003.s2p'), '200000000 ', '200000001 ');
    expect(await linkpath(['reanalyze', copy, '--out', out])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('0003.s2p is damaged or was edited'),
    });
    expect(Object.keys(filesIn(out, /result\.json/))).toHaveLength(2);
  });
});

describe('the stored session of format 1', () => {
  const FIXTURE = join(ROOT, 'test/fixtures/session-format-1');

  it('reanalyzes to its own results', async () => {
    const out = fresh();
    expect((await linkpath(['reanalyze', FIXTURE, '--out', out])).code).toBe(0);
    const [then, now] = [FIXTURE, out].map((folder) => resultOf(folder, 'stripline', 2));
    for (const key of ['dk', 'df']) now[key].forEach((value, i) => expect(value / then[key][i]).toBeCloseTo(1, 6));
  });

  it('exports a stored result', async () => {
    const done = await linkpath([
      'export',
      join(FIXTURE, 'results/stripline/0001/result.json'),
      '--to',
      'gprmax',
      '--out',
      fresh(),
    ]);
    expect(done.code).toBe(0);
  });

  it('takes further measurements', async () => {
    const copy = copyOf(FIXTURE);
    expect(
      (await linkpath(['run', '--session', copy, '--every', '0s', '--count', '3', '--json'])).json().boards,
    ).toMatchObject([{ taken: 3, flagged: 0 }]);
  });
});
