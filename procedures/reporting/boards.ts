import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseTwoPort } from '../../src/formats/network-file.js';
import { readTextFile } from '../../src/formats/text.js';
import { parseVerification } from '../../src/fullwave/verification-file.js';
import { parseResult } from '../../src/material/result-file.js';
import { timeFormatter } from '../../src/report/time.js';
import type { ReportBoard, ReportNight, TrendPoint } from '../../src/report/types.js';
import { impedanceProfile } from '../../src/rf/tdr.js';
import { firstTierView, type BoardResult } from '../analysis.js';
import { boardsOf, statusOf, summarize, type BoardSummary } from '../overnight/summary.js';
import { resultFolder } from '../session/layout.js';
import type { Measurement, SessionState } from '../session/state.js';
import { ifReadable, type ReportSource } from './source.js';

export const localTime = (timeMs: number): string =>
  timeFormatter(Intl.DateTimeFormat().resolvedOptions().timeZone)(timeMs);

export function reportBoard(source: ReportSource, name: string): ReportBoard {
  const { session, paths, resultsIn } = source;
  const measurements = session.state.measurementsOf(name);
  const last = measurements.at(-1);
  const warnings =
    last?.outcome?.type === 'analysis-failed'
      ? [
          {
            code: 'analysis-failed',
            message: `Measurement ${last.swept.number} could not be analysed. ${last.outcome.reason}`,
          },
        ]
      : [];
  const swept = measurements.findLast(({ outcome }) => outcome?.type === 'analyzed')?.swept;
  if (!swept) return { name, warnings };

  const pathOf = (file: string): string => join(resultsIn, resultFolder(name, swept.number), file);
  const read = <T>(file: string, parse: (text: string, source: string) => T): T | undefined =>
    ifReadable(source, () => parse(readTextFile(pathOf(file)), pathOf(file)));
  const result = read('result.json', parseResult) as BoardResult | undefined;
  const atCableEnds = ifReadable(source, () =>
    firstTierView(paths(swept.calibration, swept.path), session.readSweep(swept.file)),
  );
  return {
    name,
    caption: `Measurement ${swept.number}, ${localTime(swept.timeMs)}`,
    result,
    limits: result?.limits,
    warnings,
    network: read('deembedded.s2p', parseTwoPort),
    tdr: atCableEnds && impedanceProfile(atCableEnds),
    fullWave: existsSync(pathOf('verify.json')) ? read('verify.json', parseVerification) : undefined,
  };
}

function trendPoint(measurement: Measurement, frequencyHz: number): TrendPoint {
  const { swept, outcome } = measurement;
  const status = statusOf(measurement);
  const headline =
    outcome?.type === 'analyzed' && outcome.headline.frequencyHz === frequencyHz ? outcome.headline : undefined;
  return {
    timeMs: swept.timeMs,
    dk: headline?.dk ?? null,
    df: headline?.df ?? null,
    lossDb: headline?.lossDb ?? null,
    status: status === 'not-analyzed' ? 'flagged' : status,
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

export function reportNight({ session: { state }, bench }: ReportSource): ReportNight | undefined {
  if (state.runs.length === 0) return undefined;
  const { boards, recovered } = summarize(state, boardsOf(state), state.runs.length - 1, false);
  const total = (count: (board: BoardSummary) => number): number =>
    boards.reduce((sum, board) => sum + count(board), 0);
  return {
    trends: boards.flatMap(({ board, frequencyHz }) => {
      if (frequencyHz === null) return [];
      const points = state.measurementsOf(board).map((measurement) => trendPoint(measurement, frequencyHz));
      return [{ board, frequencyHz, points, limits: bench.boards.find(({ name }) => name === board)?.limits }];
    }),
    sensors: bench.sensors.map(({ name, unit }) => ({ name, unit })),
    events: nightEvents(state),
    counts: {
      taken: total(({ taken }) => taken),
      missed: total(({ missed }) => missed),
      recovered,
      flagged: total(({ flagged, analysisFailed }) => flagged + analysisFailed),
      outOfLimits: total(({ outOfLimits }) => outOfLimits),
    },
  };
}
