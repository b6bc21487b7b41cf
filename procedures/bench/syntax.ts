import { LineCounter, parseDocument, type Document, type ErrorCode, type YAMLError } from 'yaml';

export interface Mistake {
  line: number;
  message: string;
}

export interface ParsedYaml {
  document: Document;
  lineAt: (offset: number) => number;
  mistakes: Mistake[];
}

const QUOTE_IT = "If it is meant as text, put it in 'single quotes'.";
const ALIGN = 'Line it up with the entries beside it, and put a colon and a space after each key.';

const ADVICE: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: "A backslash has a meaning inside double quotes. Use 'single quotes'.",
  BAD_INDENT: `The indentation is wrong here, or a bracket above is not closed. ${ALIGN}`,
  BAD_SCALAR_START: `A value cannot start with this character. ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY: `A value has ": " in it, or the next line is indented too far. ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY: `This line is not "key: value". ${ALIGN}`,
  MULTIPLE_DOCS: 'A second document starts here. Remove the "---".',
  RESOURCE_EXHAUSTION: 'This is nested too deeply for a bench file.',
  TAG_RESOLVE_FAILED: `A value cannot start with "!". ${QUOTE_IT}`,
};

function explain({ code, message }: YAMLError): string {
  if (/closing .*quote/i.test(message)) return 'A quotation mark is not closed.';
  return ADVICE[code] ?? `${message.slice(0, 120)}. ${ALIGN}`;
}

/** Every value stays text. One slip upsets the lines after it, so of a run of faulty lines only the first is listed. */
export function parseYaml(text: string): ParsedYaml {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter });
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(Math.min(offset, text.length - 1)).line);
  const mistakes = [...document.errors, ...document.warnings]
    .map((error) => ({ line: lineAt(error.pos[0]), message: explain(error) }))
    .sort((a, b) => a.line - b.line)
    .filter(({ line }, index, all) => index === 0 || line > all[index - 1].line + 1);
  return { document, lineAt, mistakes };
}

const ODD_INDENT = /^[ -]*[\t\u00a0][ \t\u00a0]*(?=[^\s#])/;

/** Lines indented with tabs, or with the no-break spaces that pasting from a web page leaves. */
export function indentationMistakes(text: string): Mistake[] {
  return text.split('\n').flatMap((line, index) => {
    const indent = ODD_INDENT.exec(line)?.[0];
    if (indent === undefined || /^ *-\t/.test(line)) return [];
    const blank = indent.includes('\t') ? 'a tab' : 'a no-break space';
    return { line: index + 1, message: `This line is indented with ${blank}. Use spaces, two for each level.` };
  });
}

export function indentWithSpaces(text: string, tabWidth: number): string {
  return text.replace(/^[ \t\u00a0]+/gm, (indent) =>
    indent.replaceAll('\t', ' '.repeat(tabWidth)).replaceAll('\u00a0', ' '),
  );
}
