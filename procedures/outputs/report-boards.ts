import { doubting, finding, type Warning } from '../../src/base/findings/findings.js';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseTwoPort } from '../../src/formats/network-file.js';
import { readTextFile } from '../../src/text/text-file.js';
import { representativeOf, type ListedMeasurement } from '../../src/report/document/measurement.js';
import { isCheckOf, parseVerification } from '../../src/fullwave/verification-file.js';
import { parseResult } from '../../src/material/result-file.js';
import { localTimeZone, timeFormatter } from '../../src/report/document/time.js';
import type { ReportBoard, ReportNight, TrendPoint } from '../../src/report/document/types.js';
import { impedanceProfile } from '../../src/rf/tdr.js';
import { firstTierView, type BoardResult } from '../measure/analysis.js';
import { boardNamed } from '../bench-file/board-named.js';
import { longestAtCoax } from '../measure/lines-analysis.js';
import { loadKitlessRoute } from '../plan/kitless-route.js';
import { benchAsRecorded } from '../session/reader.js';
import type { Listed } from '../measure/listing.js';
import { laterFindings } from '../session/standing.js';
import { summarizeSession, type BoardSummary } from './summary.js';
import { resultFolder } from '../session/layout.js';
import type { RecordOf } from '../session/records.js';
import type { Measurement, SessionState } from '../session/state.js';
import { ifReadable, type ReportSource } from './report-source.js';

export const localTime = (timeMs: number): string => timeFormatter(localTimeZone())(timeMs);

const captionOf = ({ number, serial, timeMs }: RecordOf<'swept'>): string =>
  `Measurement ${number}, ${serial === undefined ? '' : `serial ${serial}, `}${localTime(timeMs)}`;

const resultPath = ({ resultsIn }: ReportSource, { board, number }: RecordOf<'swept'>, file: string): string =>
  join(resultsIn, resultFolder(board, number), file);

function readResultFile<T>(
  source: ReportSource,
  swept: RecordOf<'swept'>,
  file: string,
  parse: (text: string, source: string) => T,
): T | undefined {
  const path = resultPath(source, swept, file);
  return ifReadable(source, () => parse(readTextFile(path), path));
}

/** The last full-wave check of a board, which stays on the page when the board is measured again. */
function fullWaveOf(
  source: ReportSource,
  analyzed: RecordOf<'swept'>[],
  shown: RecordOf<'swept'>,
): Pick<ReportBoard, 'fullWave' | 'earlierFullWave'> {
  const swept = analyzed.findLast((each) => existsSync(resultPath(source, each, 'verify.json')));
  const curve = swept && readResultFile(source, swept, 'verify.json', parseVerification);
  const result = curve && readResultFile(source, swept, 'result.json', parseResult);
  if (!result || !isCheckOf(curve, result)) return {};
  return swept === shown ? { fullWave: curve } : { earlierFullWave: { caption: captionOf(swept), result, curve } };
}

/** What is wrong with the board's last measurement, where the page shows an earlier one in its place. */
function warningsOfLast(source: ReportSource, last: Measurement): Warning[] {
  const { swept, outcome } = last;
  if (outcome?.type === 'analysis-failed')
    return [finding('analysis-failed', `Measurement ${swept.number} could not be analysed. ${outcome.reason}`)];
  const stored = (outcome && readResultFile(source, swept, 'result.json', parseResult)?.warnings) ?? [];
  return doubting([...laterFindings(last), ...stored]).map(({ code, message }) => ({
    code,
    message: `Measurement ${swept.number}: ${message}`,
  }));
}

function sweepAtCoax(
  { session, routes }: ReportSource,
  { swept, benchText }: Measurement,
): ReturnType<typeof longestAtCoax> {
  if (swept.lines) {
    const route = loadKitlessRoute(session, session.state.calibrations[swept.calibration], swept.path);
    return longestAtCoax(session, boardNamed(benchAsRecorded(session, benchText), swept.board), route, swept.lines);
  }
  const sweep = firstTierView(routes(swept.calibration, swept.path), session.readSweep(swept.file));
  return sweep && { sweep, referenceOhms: 50 };
}

export function reportBoard(source: ReportSource, name: string, all: ListedMeasurement[]): ReportBoard {
  const { session } = source;
  const listed = all.filter(({ board }) => board === name);
  const standing = session.state.measurementsOf(name).filter(({ voided }) => !voided);
  const number = representativeOf(listed)?.number;
  const [shown, last] = [standing.find(({ swept }) => swept.number === number), standing.at(-1)];
  const warnings = [
    ...(shown ? laterFindings(shown) : []),
    ...(last && last !== shown ? warningsOfLast(source, last) : []),
  ];
  if (!shown) return { name, warnings };

  const { swept } = shown;
  const analyzed = standing.filter(({ outcome }) => outcome?.type === 'analyzed').map((each) => each.swept);
  const result = readResultFile(source, swept, 'result.json', parseResult) as BoardResult | undefined;
  const atCableEnds = ifReadable(source, () => sweepAtCoax(source, shown));
  return {
    name,
    caption:
      captionOf(swept) +
      (shown === last || listed[swept.number - 1].flagged.length > 0 ? '' : ': the latest that is not flagged'),
    result,
    limits: result?.limits,
    warnings,
    network: swept.lines ? undefined : readResultFile(source, swept, 'deembedded.s2p', parseTwoPort),
    tdr: atCableEnds && impedanceProfile(atCableEnds.sweep, atCableEnds.referenceOhms),
    ...fullWaveOf(source, analyzed, swept),
  };
}

function trendPoint({ listed, swept, headline: own }: Listed, frequencyHz: number): TrendPoint {
  const headline = own?.frequencyHz === frequencyHz ? own : undefined;
  const { leftOut, verdict } = listed;
  return {
    timeMs: swept.timeMs,
    dk: headline?.dk ?? null,
    df: headline?.df ?? null,
    lossDb: headline?.lossDb ?? null,
    status:
      leftOut === 'flagged' || leftOut === 'other-settings' ? leftOut : verdict === 'fail' ? 'out-of-limits' : 'ok',
    sensors: Object.fromEntries(swept.sensors.map(({ name, value }) => [name, value])),
  };
}

function nightEvents({ incidents }: SessionState): ReportNight['events'] {
  return incidents.flatMap((record): ReportNight['events'] => {
    const { timeMs } = record;
    switch (record.type) {
      case 'missed':
        return [
          {
            timeMs,
            kind: 'missed',
            board: record.board,
            text: record.slots > 1 ? `${record.slots} slots: ${record.reason}` : record.reason,
          },
        ];
      case 'fault':
        return [{ timeMs, kind: 'fault', text: record.message }];
      case 'power-cycled':
        return [{ timeMs, kind: 'fault', text: 'The analyzer was switched off and on.' }];
      case 'clock-stepped':
        return [{ timeMs, kind: 'fault', text: `The computer's clock moved by ${Math.round(record.byMs / 1000)} s.` }];
      case 'recovered':
        return [];
    }
  });
}

export function reportNight({ session, bench }: ReportSource, listing: Listed[]): ReportNight | undefined {
  const { state } = session;
  if (state.runs.length === 0) return undefined;
  const { boards, recovered } = summarizeSession(session, listing);
  const total = (count: (board: BoardSummary) => number): number =>
    boards.reduce((sum, board) => sum + count(board), 0);
  return {
    trends: boards.flatMap((statistics) => {
      const { board, frequencyHz } = statistics;
      if (frequencyHz === null) return [];
      const points = listing
        .filter(({ listed }) => listed.board === board && listed.verdict !== 'void')
        .map((each) => trendPoint(each, frequencyHz));
      return [
        { board, frequencyHz, points, statistics, limits: bench.boards.find(({ name }) => name === board)?.limits },
      ];
    }),
    sensors: bench.sensors.map(({ name, unit }) => ({ name, unit })),
    events: nightEvents(state),
    counts: {
      taken: total(({ taken }) => taken),
      missed: total(({ missed }) => missed),
      recovered,
      flagged: total(({ flagged }) => flagged),
      analysisFailed: total(({ analysisFailed }) => analysisFailed),
      voided: total(({ voided }) => voided),
      outOfLimits: total(({ outOfLimits }) => outOfLimits),
    },
  };
}
