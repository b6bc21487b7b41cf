/** At most `digits` significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

export const formatPercent = (fraction: number): string => `${formatNumber(100 * fraction, 2)} %`;

/** The shortest text that reads back as the same double. */
export const formatExact = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

function formatScaled(value: number, scales: [number, string][], digits: number): string {
  const rounded = Math.abs(Number(value.toPrecision(digits)));
  const [factor, unit] = scales.find(([from]) => rounded >= from) ?? scales[scales.length - 1];
  return `${formatNumber(value / factor, digits)} ${unit}`;
}

export function formatFrequency(frequencyHz: number, digits = 4): string {
  return formatScaled(
    frequencyHz,
    [
      [1e9, 'GHz'],
      [1e6, 'MHz'],
      [1e3, 'kHz'],
      [1, 'Hz'],
    ],
    digits,
  );
}

export function formatLength(lengthM: number, digits = 4): string {
  return `${formatNumber(lengthM * 1e3, digits)} mm`;
}

/** For delays and relaxation times. */
export function formatShortTime(timeS: number, digits = 4): string {
  return formatScaled(
    timeS,
    [
      [1, 's'],
      [1e-3, 'ms'],
      [1e-6, 'µs'],
      [1e-9, 'ns'],
      [1e-12, 'ps'],
    ],
    digits,
  );
}

/** For waits: "40 s", "3 min 20 s", "11 h 5 min". */
export function formatDuration(durationS: number): string {
  const seconds = Math.round(durationS);
  const pair = (large: number, largeUnit: string, small: number, smallUnit: string): string =>
    small === 0 ? `${large} ${largeUnit}` : `${large} ${largeUnit} ${small} ${smallUnit}`;
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return pair(Math.floor(seconds / 60), 'min', seconds % 60, 's');
  const minutes = Math.round(seconds / 60);
  return pair(Math.floor(minutes / 60), 'h', minutes % 60, 'min');
}

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** For files that other programs read in the system's code page. */
export const asciiOnly = (text: string): string => text.replace(/[^ -~]/g, escaped);

/** Users' text on one line, with control characters spelled out so that they cannot act on a terminal or file. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === '\n' ? '\\n' : escaped(character),
  );
}

/** "a, b and c" */
export function listOf(parts: readonly (string | number)[], last = 'and'): string {
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} ${last} ${parts[parts.length - 1]}`;
}

export function formatFrequencyRange(fromHz: number, toHz: number, digits = 4): string {
  return `${formatFrequency(fromHz, digits)} to ${formatFrequency(toHz, digits)}`;
}

export const capitalised = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

/** At most `length` characters, the last of them "…" if some are left out. It cuts no character in two. */
export function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}
