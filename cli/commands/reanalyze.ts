import type { Board } from '../../procedures/bench-file/types.js';
import { parsePairPorts } from '../../src/rf/pair.js';
import { METHOD_NAMES } from '../../src/calibration/methods.js';
import { reanalyze, type Reanalyzed } from '../../procedures/replay/reanalyze.js';
import { InputError } from '../../src/base/errors.js';
import type { Finding } from '../../src/base/findings/findings.js';
import { formatFrequency, formatNumber, formatPercent, printable } from '../../src/text/display.js';
import { parseLengthM } from '../../src/text/quantity.js';
import { checkLength } from '../../src/material/settings.js';
import { mean } from '../../src/math/statistics.js';
import { verdictsOf } from '../../src/report/document/measurement.js';
import { worstOf } from '../../src/checks/verdict.js';
import { defineCommand } from '../terminal/command.js';
import { exitCodeOf, verdictWords } from '../terminal/print-board.js';
import { MATERIAL_OPTIONS, materialOptionsOf } from '../flags/material-flags.js';
import { printJson, printWarnings, table, wrap } from '../terminal/print.js';
import { Screen } from '../terminal/screen.js';

const percent = (change: number): string => `${change > 0 ? '+' : ''}${formatPercent(change)}`;
const distinct = (texts: string[]): string[] => [...new Set(texts)];
const shown = (value: unknown): string =>
  typeof value === 'number' ? formatNumber(value) : value === null ? 'none' : JSON.stringify(value);

function headlineTable(measurements: Reanalyzed[]): string[] {
  const pairs = measurements.flatMap(({ before, after, compared }) =>
    compared && after && before?.frequencyHz === after.frequencyHz ? [{ before, after }] : [],
  );
  const rows = Object.entries({ dk: 'Dk', df: 'Df', lossDb: 'Loss dB' } as const).flatMap(([name, label]) => {
    const key = name as 'dk' | 'df' | 'lossDb';
    const both = pairs.filter(({ before, after }) => before[key] !== null && after[key] !== null);
    const [before, after] = (['before', 'after'] as const).map((side) =>
      mean(both.map((pair) => pair[side][key] ?? NaN)),
    );
    return both.length > 0
      ? [[`  ${label}`, formatNumber(before, 5), formatNumber(after, 5), percent(after / before - 1)]]
      : [];
  });
  return rows.length > 0
    ? [table([[`  Mean at ${formatFrequency(pairs[0].after.frequencyHz)}`, 'Before', 'After', 'Change'], ...rows])]
    : [];
}

function formatBoard(board: string, measurements: Reanalyzed[]): string {
  const changes = measurements.flatMap((measurement) => measurement.changes ?? []);
  const largest = (key: 'dk' | 'df'): string =>
    percent(changes.map((change) => change[key]).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  const listed = (title: string, items: string[]): string[] =>
    items.length > 0 ? [`  ${title}: ${items.join(', ')}`] : [];
  const failed = measurements.filter(({ failure }) => failure);
  const verdicts = verdictsOf(measurements);
  const voided = measurements.length - verdicts.length;
  const flagged = measurements.filter(({ flags, verdict }) => flags.length > 0 && verdict !== 'void');
  const outOfLimits = verdicts.filter((verdict) => verdict === 'fail').length;
  return [
    `Board "${printable(board)}": ${measurements.length - failed.length} of ${measurements.length} recomputed, ${outOfLimits} out of limits, ${flagged.length} flagged${voided > 0 ? `, ${voided} void` : ''}`,
    ...distinct(
      changes.flatMap(({ settings }) =>
        settings.map(({ name, before, after }) => `  ${name}: ${shown(before)} -> ${shown(after)}`),
      ),
    ),
    ...headlineTable(measurements),
    ...(changes.length > 0 ? [`  Largest change at any frequency: Dk ${largest('dk')}, Df ${largest('df')}`] : []),
    ...listed('Flags', distinct(flagged.flatMap(({ flags }) => flags))),
    ...listed('New warnings', distinct(changes.flatMap(({ warningsAdded }) => warningsAdded))),
    ...listed('Warnings gone', distinct(changes.flatMap(({ warningsGone }) => warningsGone))),
    ...failed.slice(0, 3).map(({ number, failure }) => `  No result for measurement ${number}: ${failure?.reason}`),
    `  ${verdictWords(
      verdicts.length > 0 ? worstOf(verdicts) : 'void',
      measurements.some(({ simulated }) => simulated),
    )}`,
  ].join('\n');
}

function formatBoards(measurements: Reanalyzed[]): string {
  const boards = distinct(measurements.map(({ board }) => board));
  const of = (name: string): Reanalyzed[] => measurements.filter(({ board }) => board === name);
  return wrap(boards.map((name) => formatBoard(name, of(name))).join('\n\n'), '    ');
}

function withLayout(board: Board, lengthM: number | undefined, pairs: string | undefined): Board {
  if (lengthM !== undefined && board.lines)
    throw new InputError(`Board "${board.name}" has several lines. Give their lengths in a bench file, with --bench.`);
  if (pairs !== undefined && board.pairs === undefined)
    throw new InputError(`--pairs: board "${board.name}" is no pair. Choose one that is, with --board.`);
  if (pairs !== undefined) parsePairPorts(pairs, '--pairs');
  return { ...board, lengthM: lengthM ?? board.lengthM, pairs: pairs ?? board.pairs };
}

export default defineCommand({
  positionals: '<session>',
  flags: (yargs) =>
    yargs
      .positional('session', { type: 'string', demandOption: true, describe: 'The session whose raw sweeps are used' })
      .options({
        out: { type: 'string', demandOption: true, describe: 'A new folder for the results' },
        board: { type: 'string', describe: 'Only this board' },
        bench: { type: 'string', describe: 'Take the boards from this bench file' },
        method: { type: 'string', choices: METHOD_NAMES, describe: 'Calibration method' },
        length: { type: 'string', describe: "The board's length between the planes" },
        pairs: { type: 'string', describe: "A pair's near P,N and far P,N, such as 1,3:2,4" },
        ...MATERIAL_OPTIONS,
      }),
  async run(flags, io) {
    const { session, out, board, bench: benchFile, method } = flags;
    const lengthM = flags.length === undefined ? undefined : parseLengthM(flags.length, '--length');
    if (lengthM !== undefined) checkLength(lengthM, '--length');
    const screen = new Screen(io);
    const said = new Set<string>();
    const warnOnce = (found: Finding): void => {
      if (!said.has(found.message)) printWarnings(io, [found]);
      said.add(found.message);
    };
    const measurements = await reanalyze({
      ...{ session, out, board, benchFile, method },
      revise: (stored) => ({
        ...withLayout(stored, lengthM, flags.pairs),
        analysis: materialOptionsOf(flags, stored.analysis, warnOnce),
      }),
      signal: io.catchInterrupts(),
      onProgress: (fraction) => screen.progress({ label: 'recomputing', fraction }),
    }).finally(() => screen.clear());

    if (flags.json) printJson(io, { measurements });
    else io.stdout.write(`${formatBoards(measurements)}\n`);
    io.stderr.write(`${wrap(`See report.html and changes.csv in ${out}`)}\n`);
    const damaged = measurements.filter(({ failure }) => failure?.damaged);
    if (damaged.length > 0)
      throw new InputError(
        `${damaged[0].failure?.reason}${damaged.length > 1 ? ` changes.csv lists all ${damaged.length} such files.` : ''}`,
      );
    return exitCodeOf(worstOf(verdictsOf(measurements)));
  },
});
