import { END, type InputBuffer } from '../instrument/input-buffer.js';

/** One command or query of a message. Strings keep their quotes, and blocks their header. */
export interface Unit {
  header: string;
  parameters: string[];
}

const SPECIAL = new RegExp(`['"#(;,\\n${END}]`, 'g');
const CLOSERS: Record<string, string> = { "'": "'", '"': '"', '(': ')' };

/** Where the string, channel list or block that starts at `from` ends. Past the text, if it has not all come. */
function endOfLiteral(text: string, from: number): number {
  if (text[from] !== '#') {
    let end = from + 1;
    while (end < text.length && ![CLOSERS[text[from]], '\n', END].includes(text[end])) end++;
    return text[end] === CLOSERS[text[from]] ? end + 1 : end;
  }
  const digits = /^[1-9]/.test(text.charAt(from + 1)) ? Number(text[from + 1]) : 0;
  const length = text.slice(from + 2, from + 2 + digits);
  return /^\d+$/.test(length) ? from + 2 + digits + Number(length) : from + 1;
}

function unitOf([first, ...rest]: string[]): Unit {
  const [, header, parameter] = /^\s*(\S*)\s*(.*)$/s.exec(first) ?? ['', '', ''];
  const parameters = parameter === '' && rest.length === 0 ? [] : [parameter, ...rest];
  return { header, parameters: parameters.map((text) => text.trim()) };
}

/** Takes one whole message from the buffer, or returns `undefined` until its terminator has come. */
export function takeMessage(input: InputBuffer): Unit[] | undefined {
  const { text } = input;
  const units: Unit[] = [];
  let fields: string[] = [];
  let start = 0;
  SPECIAL.lastIndex = 0;
  for (let match = SPECIAL.exec(text); match; match = SPECIAL.exec(text)) {
    const { 0: mark, index } = match;
    if (mark === '#' || mark in CLOSERS) {
      SPECIAL.lastIndex = Math.min(endOfLiteral(text, index), text.length);
      continue;
    }
    fields.push(text.slice(start, index));
    start = index + 1;
    if (mark === ',') continue;
    if (fields.join(',').trim() !== '') units.push(unitOf(fields));
    fields = [];
    if (mark === ';') continue;
    input.take(start);
    return units;
  }
  return undefined;
}

export const shortForm = (keyword: string): string => keyword.replace(/[a-z]/g, '');

/**
 * Compiles a header as manuals write it, such as `SENSe#:AVERage[:STATe]`. It matches a header with a leading colon,
 * in short or long form, and captures each `#`.
 */
export function headerPattern(notation: string): RegExp {
  const source = (notation.startsWith('[') ? notation : `:${notation}`)
    .replace(/[A-Za-z]+/g, (keyword) => `(?:${shortForm(keyword)}|${keyword})`)
    .replaceAll('*', '\\*')
    .replaceAll('[', '(?:')
    .replaceAll(']', ')?')
    .replaceAll('#', '(\\d*)');
  return new RegExp(`^${source}$`, 'i');
}
