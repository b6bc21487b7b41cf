import { printable } from '../../src/text/display.js';
import { flaggedBy, type Warning } from '../../src/base/findings/findings.js';
import type { Io, Output } from './command.js';

export const COLUMNS = 80;

/** Breaks text at spaces to fit `columns`; continuation lines start with `indent`. Control characters become text. */
export function wrap(text: string, indent = '', columns = COLUMNS): string {
  const lines: string[] = [];
  for (const paragraph of text.split('\n')) {
    let rest = printable(paragraph);
    while (rest.length > columns) {
      const before = rest.lastIndexOf(' ', columns);
      const cut = before > rest.search(/\S/) ? before : rest.indexOf(' ', columns);
      if (cut < 0) break;
      lines.push(rest.slice(0, cut));
      rest = indent + rest.slice(cut + 1);
    }
    lines.push(rest);
  }
  return lines.join('\n');
}

/** Aligns the first `leftColumns` to the left and the rest to the right. */
export function table(rows: string[][], leftColumns = 1): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  const align = (cell: string, column: number): string =>
    column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(align).join('  ').trimEnd()).join('\n');
}

export function printJson(io: Io, document: unknown): void {
  io.stdout.write(
    `${JSON.stringify(document, (_key, value: unknown) => (value instanceof Float64Array ? [...value] : value))}\n`,
  );
}

function writeInPieces(output: Output, value: unknown): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return void output.write(JSON.stringify(value));
  output.write('{');
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  entries.forEach(([key, each], i) => {
    output.write(`${i > 0 ? ',' : ''}${JSON.stringify(key)}:`);
    writeInPieces(output, each);
  });
  output.write('}');
}

/**
 * `printJson` for a document of plain objects and lists, written list by list. Its reader can then work alongside, and
 * a single Greek letter does not double the size of megabytes of digits.
 */
export function printLargeJson(io: Io, document: object): void {
  writeInPieces(io.stdout, document);
  io.stdout.write('\n');
}

export function printWarnings(io: Io, warnings: readonly Warning[]): void {
  for (const { code, message } of warnings) io.stderr.write(`${wrap(`Warning (${code}): ${message}`, '  ')}\n`);
}

/** For a result from files, which has no verdict to say which of its warnings put it in doubt. */
export function printResultWarnings(io: Io, warnings: readonly Warning[]): void {
  printWarnings(io, warnings);
  const flagged = flaggedBy(warnings);
  if (flagged.length > 0)
    io.stderr.write(`${wrap(`IN DOUBT: ${flagged.join(', ')}. Do not rely on these numbers.`, '  ')}\n`);
}

/** Only a terminal gets it wrapped: in a log, a message stays on one line that can be searched for. */
export function printError(io: Io, message: string): void {
  io.stderr.write(`${wrap(`linkpath: ${message}`, '  ', io.stderr.isTTY ? COLUMNS : Infinity)}\n`);
}
