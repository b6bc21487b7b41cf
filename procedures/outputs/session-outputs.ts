import { basename, resolve } from 'node:path';
import { finding } from '../../src/base/findings/findings.js';
import { writeOutputFile } from '../../src/base/output-file.js';
import type { ReportData } from '../../src/report/document/types.js';
import { renderReport } from '../../src/report/render.js';
import type { Bench } from '../bench-file/types.js';
import { listSession, type Listed } from '../measure/listing.js';
import { routeLoader } from '../plan/stored-calibration.js';
import { MEASUREMENT_LOG, REPORT, SUMMARY } from '../session/layout.js';
import { isInUse } from '../session/lock.js';
import { benchAsRecorded, SessionReader } from '../session/reader.js';
import { reportBoard, reportNight } from './report-boards.js';
import { calibrationsInUse, provenanceOf, reportCalibrations } from './report-calibrations.js';
import type { Origin } from './report-source.js';
import { sessionBanner } from './session-verdict.js';
import { formatMeasurementLog, formatSummaryCsv } from './summary-csv.js';
import { boardsOf, summarizeSession } from './summary.js';

export const originOf = (session: SessionReader, bench: Bench): Origin => ({
  session,
  bench,
  routes: routeLoader(session),
  resultsIn: session.folder,
});

/** `atWork` is for a page that a command under way may outdate. */
export function reportOf(origin: Origin, atWork = false, listing = listSession(origin.session)): ReportData {
  const source = { ...origin, damage: new Set<string>() };
  const { state } = origin.session;
  const measurements = listing.map(({ listed }) => listed);
  const calibrations = calibrationsInUse(state, measurements);
  const parts = {
    title: basename(resolve(origin.resultsIn)),
    boards: boardsOf(state).map((name) => reportBoard(source, name, measurements)),
    measurements,
    calibrations: reportCalibrations(source, calibrations),
    night: reportNight(source, listing),
    provenance: provenanceOf(source, calibrations),
    warnings: [...source.damage].map((message) => finding('unreadable', message)),
  };
  return { ...parts, verdict: sessionBanner(state, parts, atWork) };
}

/** The CSV files, by name. There are none before the first board. */
export function summaryFilesOf(session: SessionReader, listing: Listed[]): Record<string, string> {
  if (boardsOf(session.state).length === 0) return {};
  return {
    [SUMMARY]: formatSummaryCsv(listing, summarizeSession(session, listing)),
    [MEASUREMENT_LOG]: formatMeasurementLog(session.state, listing),
  };
}

/** The files that sum a session up, by name. All can be made again from the rest. */
export function outputsOf(origin: Origin, atWork = false): Record<string, string> {
  const listing = listSession(origin.session);
  return { [REPORT]: renderReport(reportOf(origin, atWork, listing)), ...summaryFilesOf(origin.session, listing) };
}

/** Writes `report.html` again. It needs no lock, so it works during a run. */
export function writeSessionReport(folder: string): void {
  const session = new SessionReader(folder);
  const data = reportOf(originOf(session, benchAsRecorded(session)), isInUse(folder));
  writeOutputFile(session.pathOf(REPORT), renderReport(data));
}
