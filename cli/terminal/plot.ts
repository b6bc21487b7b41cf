import { formatFrequency } from '../../src/text/display.js';
import { decibelsOf, type ComplexArray } from '../../src/math/complex.js';
import type { TwoPort } from '../../src/rf/two-port.js';

const [WIDTH, HEIGHT] = [56, 6];
const FLOOR_DB = -120;

const decibels = (trace: ComplexArray): number[] => [...decibelsOf(trace, FLOOR_DB)];

/** A small plot of raw magnitude against point number: S21, or for a reflect S11 and S22. */
export function plotSweep(sweep: TwoPort, reflects: boolean): string {
  const { frequencyHz } = sweep;
  const traces: Record<string, number[]> = reflects
    ? { '1': decibels(sweep.s11), '2': decibels(sweep.s22) }
    : { '*': decibels(sweep.s21) };
  const all = Object.values(traces).flat();
  const topDb = Math.ceil(all.reduce((a, b) => Math.max(a, b)));
  const bottomDb = Math.min(Math.floor(all.reduce((a, b) => Math.min(a, b))), topDb - 1);
  const cells = Array.from({ length: HEIGHT }, () => Array<string>(WIDTH).fill(' '));
  for (const [mark, values] of Object.entries(traces)) {
    values.forEach((db, i) => {
      const row = cells[Math.round(((topDb - db) / (topDb - bottomDb)) * (HEIGHT - 1))];
      const column = Math.floor((i / values.length) * WIDTH);
      row[column] = [' ', mark].includes(row[column]) ? mark : '*';
    });
  }
  const scale = (row: number): string =>
    (row === 0 ? `${topDb} dB` : row === HEIGHT - 1 ? `${bottomDb} dB` : '').padStart(9);
  const [first, middle, last] = [0, frequencyHz.length >> 1, frequencyHz.length - 1].map((i) =>
    formatFrequency(frequencyHz[i], 3),
  );
  const margin = ' '.repeat(10);
  return [
    `${margin}raw ${reflects ? 'S11 (1), S22 (2), both (*)' : 'S21'}`,
    ...cells.map((row, index) => `${scale(index)} |${row.join('')}`.trimEnd()),
    `${margin}${first.padEnd((WIDTH - middle.length) >> 1)}${middle}`.padEnd(margin.length + WIDTH + 1 - last.length) +
      last,
  ].join('\n');
}
