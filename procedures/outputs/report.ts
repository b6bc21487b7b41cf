import { realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { type Warning, finding } from '../../src/base/findings/findings.js';
import { InputError, orInputError } from '../../src/base/errors.js';
import { writeOutputFile } from '../../src/base/output-file.js';
import type { Verdict } from '../../src/checks/verdict.js';
import { composeCertificate } from '../../src/report/certificate.js';
import { composeComparison } from '../../src/report/comparison.js';
import { composeReport } from '../../src/report/compose.js';
import type { ReportDocument } from '../../src/report/document/document.js';
import { compareLots, type ComparedMeasurement, type Lot } from '../../src/report/document/lots.js';
import { verdictsOf } from '../../src/report/document/measurement.js';
import { finalBanner } from '../../src/report/document/parts.js';
import type { Banner } from '../../src/report/document/types.js';
import { renderDocument } from '../../src/report/render.js';
import { badOption, requireKnownKeys, requireNumber, requireType } from '../../src/text/require-option.js';
import { safeName } from '../../src/text/safe-name.js';
import { listSession } from '../measure/listing.js';
import { SUMMARY, MEASUREMENT_LOG, REPORT } from '../session/layout.js';
import { isInUse } from '../session/lock.js';
import { assertSession, benchAsRecorded, SessionReader } from '../session/reader.js';
import { certificateOf, type CertificateOptions } from './certificate.js';
import { originOf, reportOf, summaryFilesOf } from './session-outputs.js';
import { summarizeSession, type BoardSummary } from './summary.js';
import { replaceOutput } from './replace-output.js';

/** What `buildReport` is to make. */
export interface ReportOptions {
  /** Session folders. Several are compared on one page. */
  sessions: string[];
  /** The page's file, ending in `.html`. By default it is in the session, or for several `comparison.html` here. */
  out?: string;
  /** Makes the one-page certificate of one measurement, in place of the report. It takes one session. */
  certificate?: CertificateOptions;
}

/** The state of one session or several, as the page shows it. */
export interface SessionReport {
  /** The worst of all that the page covers; `null` while there is nothing to judge. */
  verdict: Verdict | null;
  /** The top of the page, which also says whether work is unfinished. */
  banner: Banner;
  /** In order of time, void ones included. For a certificate, its one measurement. */
  measurements: ComparedMeasurement[];
  /** Each board's counts and means, as in `summary.csv`. Empty unless this is the report of one session. */
  boards: BoardSummary[];
  /** Each lot's means and spreads. */
  lots: Lot[];
  /** The page first. */
  files: { path: string; content: string }[];
}

/** Folders of one name are told apart by their paths. */
function namesOf(folders: string[]): string[] {
  const names = folders.map((folder) => basename(resolve(folder)));
  return names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : folders[i]));
}

function stateOf(
  document: ReportDocument,
  path: string,
  rest: Pick<SessionReport, 'measurements' | 'lots' | 'boards'>,
): SessionReport {
  const banner = finalBanner(document);
  const { status } = banner;
  const unfinished = verdictsOf(rest.measurements).length > 0 ? 'pass' : null;
  const verdict = status === 'incomplete' || status === 'warnings' ? unfinished : status;
  return { verdict, banner, ...rest, files: [{ path, content: renderDocument(document) }] };
}

function readSession(folder: string, name: string) {
  const session = new SessionReader(folder);
  const listing = listSession(session);
  const data = reportOf(originOf(session, benchAsRecorded(session)), isInUse(folder), listing);
  return {
    session,
    name,
    data,
    listing,
    listed: (data.measurements ?? []).map((each) => ({ ...each, session: name })),
  };
}

function reportOfOne(folder: string, out: string | undefined): SessionReport {
  const { session, data, listing, listed } = readSession(folder, namesOf([folder])[0]);
  const { boards } = summarizeSession(session, listing);
  const report = stateOf(composeReport(data), out ?? session.pathOf(REPORT), { ...compareLots(listed), boards });
  const summaries = Object.entries(out === undefined ? summaryFilesOf(session, listing) : {});
  report.files.push(...summaries.map(([name, content]) => ({ path: session.pathOf(name), content })));
  return report;
}

function reportOfSeveral(folders: string[], out = 'comparison.html'): SessionReport {
  const sessions = namesOf(folders).map((name, i) => {
    const { session, data, listed } = readSession(folders[i], name);
    return { name, session, listed, verdict: finalBanner(composeReport(data)) };
  });
  const compared = compareLots(sessions.flatMap(({ listed }) => listed));
  const damage = new Set<string>();
  const document = composeComparison({
    sessions,
    ...compared,
    read(measurement) {
      const result = orInputError(() =>
        sessions.find(({ name }) => name === measurement.session)?.session.readResult(measurement),
      );
      return result instanceof InputError ? void damage.add(result.message) : result;
    },
    warnings: () => [...damage].map((message) => finding('unreadable', message)),
  });
  return stateOf(document, out, { ...compared, boards: [] });
}

function reportOfCertificate(folder: string, options: CertificateOptions, out: string | undefined): SessionReport {
  const session = new SessionReader(folder);
  // The lab and the customer may have been added to the bench file since.
  const certificate = certificateOf(session, session.readBench().bench, options);
  const { board, number } = certificate.measurement;
  const { measurements } = compareLots([{ ...certificate.measurement, session: namesOf([folder])[0] }]);
  const path = out ?? join(folder, `certificate-${safeName(board)}-${number}.html`);
  return stateOf(composeCertificate(certificate), path, { measurements, lots: [], boards: [] });
}

function checkOptions(options: ReportOptions): void {
  const { sessions, out, certificate } = options;
  requireKnownKeys('buildReport', options, ['sessions', 'out', 'certificate']);
  if (!Array.isArray(sessions) || sessions.length === 0 || sessions.some((folder) => typeof folder !== 'string'))
    throw badOption('sessions', 'a list of one session folder or more', sessions);
  requireType('out', out, 'string');
  // No file of a session ends so but its pages, which keeps a slip from replacing a journal.
  if (out !== undefined && !/\.html?$/i.test(out))
    throw new InputError(`${out} is no name for a page. End it in .html.`);
  if (!certificate) return;
  requireKnownKeys('certificate', certificate, ['board', 'number', 'lab', 'customer']);
  requireNumber('number', certificate.number, { min: 1, whole: true });
  for (const key of ['board', 'lab', 'customer'] as const) requireType(key, certificate[key], 'string');
  if (sessions.length > 1) throw new InputError('A certificate is for one measurement. Name one session.');
}

/** Makes a report from the journals. It takes no lock and writes nothing, so it works during a run and on a full disk. */
export function buildReport(options: ReportOptions): SessionReport {
  checkOptions(options);
  const { sessions, out, certificate } = options;
  sessions.forEach(assertSession);
  const places = sessions.map((folder) => realpathSync(folder));
  const folders = sessions.filter((_, i) => places.indexOf(places[i]) === i);
  if (certificate) return reportOfCertificate(folders[0], certificate, out);
  return folders.length === 1 ? reportOfOne(folders[0], out) : reportOfSeveral(folders, out);
}

/** Writes the files of a report, each whole or not at all. It gives a finding for each summary that is open in Excel. */
export function writeReport({ files }: SessionReport): Warning[] {
  return files.flatMap(({ path, content }) => {
    if ([SUMMARY, MEASUREMENT_LOG].includes(basename(path))) return replaceOutput(path, content);
    writeOutputFile(path, content);
    return [];
  });
}
