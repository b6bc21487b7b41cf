// The picture of a connection: the analyzer, its cables, and the standard or board under its printed label.
import type { BenchTask, Question } from '../../procedures/runtime/operator.js';
import { markup, type Markup } from '../../src/report/document/markup.js';
import { shortened } from '../../src/text/display.js';

const WIDTH = 600;
const MIDDLE = WIDTH / 2;
const PORT_Y = 62;
const BOARD_Y = 190;
const LAUNCH = 22;
const MAX_LABEL_LENGTH = 26;

/** Half the drawn length. It grows slowly with the real one, so that 3 mm and 300 mm both fit and differ. */
const halfOf = (lengthM: number): number => Math.round(Math.min(190, 70 + 22 * Math.log1p(Math.abs(lengthM) * 1000)));

const port = (x: number, name: string): Markup =>
  markup`<circle class="port" cx="${x}" cy="${PORT_Y}" r="10"/><text x="${x}" y="${PORT_Y - 19}">${name}</text>`;

/** From a port, round the outside, into a launch on that side. `reach` keeps the cables of a pair apart. */
function cable(portX: number, endX: number, y: number, reach = 70): Markup {
  const out = endX < MIDDLE ? -1 : 1;
  return markup`
    <path class="cable" d="M${portX} ${PORT_Y}C${portX} ${y - 50} ${endX + out * 1.6 * reach} ${y} ${endX + out * LAUNCH} ${y}"/>
    <rect class="nut" x="${out < 0 ? endX - LAUNCH : endX}" y="${y - 9}" width="${LAUNCH}" height="18" rx="3"/>`;
}

const idleCable = (x: number): Markup =>
  markup`<path class="cable idle" d="M${x} ${PORT_Y}v80"/><text class="small" x="${x}" y="${PORT_Y + 106}">not used now</text>`;

const laminate = (from: number, to: number, half = 30): Markup =>
  markup`<rect class="laminate" x="${from}" y="${BOARD_Y - half}" width="${to - from}" height="${2 * half}" rx="4"/>`;

const trace = (from: number, to: number, y = BOARD_Y): Markup => markup`<path class="trace" d="M${from} ${y}H${to}"/>`;

const PORT_XS = [MIDDLE - 130, MIDDLE + 130];

function twoPort(half: number, extra?: Markup): Markup {
  const [left, right] = [MIDDLE - half, MIDDLE + half];
  return markup`${laminate(left, right)}${trace(left, right)}${extra}${cable(PORT_XS[0], left, BOARD_Y)}${cable(PORT_XS[1], right, BOARD_Y)}`;
}

/** The trace ends in the board: at a gap for an open, and at a ground bar for a short. */
function reflect({ type, port: only }: Extract<BenchTask, { kind: 'reflect' }>): Markup[] {
  return [-1, 1].map((side, i) => {
    if (only !== undefined && only !== i + 1) return idleCable(PORT_XS[i]);
    const [edge, end, inner] = [110, 46, 14].map((x) => MIDDLE + side * x);
    const bar = type === 'short' && markup`<path class="trace" d="M${end} ${BOARD_Y - 22}v44"/>`;
    return markup`${laminate(Math.min(edge, inner), Math.max(edge, inner))}${trace(edge, end)}${bar}${cable(PORT_XS[i], edge, BOARD_Y)}`;
  });
}

/** Which end is which does not matter, only that the second connection is the first turned round. */
function asymmetric(reversed: boolean): Markup {
  const [a, b] = reversed ? [MIDDLE + 60, MIDDLE - 60] : [MIDDLE - 60, MIDDLE + 60];
  const turn = reversed && markup`<text class="small" x="${MIDDLE}" y="${BOARD_Y - 40}">⇄ turned round</text>`;
  return twoPort(
    110,
    markup`<rect class="pad" x="${a - 22}" y="${BOARD_Y - 18}" width="44" height="36"/><circle class="pad" cx="${b}" cy="${BOARD_Y}" r="8"/>${turn}`,
  );
}

/** P is the upper trace, and so takes the inner cables. */
function pair({ lengthM, ports: { near, far } }: Extract<BenchTask, { kind: 'pair' }>): Markup {
  const half = Math.min(halfOf(lengthM), 140);
  const legs = ['P', 'N'].map((name, leg) => {
    const y = BOARD_Y - 18 + 36 * leg;
    const ends = [near, far].map((end, i) => {
      const side = i === 0 ? -1 : 1;
      const x = MIDDLE + side * (95 + 95 * leg);
      return markup`${cable(x, MIDDLE + side * half, y, 35 + 55 * leg)}${port(x, `Port ${end[leg]}`)}`;
    });
    const label = markup`<text class="small" x="${MIDDLE}" y="${y + (leg === 0 ? -8 : 21)}">${name}</text>`;
    return markup`${trace(MIDDLE - half, MIDDLE + half, y)}${label}${ends}`;
  });
  return markup`${laminate(MIDDLE - half, MIDDLE + half, 44)}${legs}`;
}

function connected(task: BenchTask): Markup | Markup[] {
  switch (task.kind) {
    case 'first-tier':
      return [];
    case 'thru':
      return twoPort(halfOf(0));
    case 'reflect':
      return reflect(task);
    case 'asymmetric':
      return asymmetric(task.reversed);
    case 'line':
    case 'board':
      return twoPort(halfOf(task.lengthM));
    case 'pair':
      return pair(task);
  }
}

/** `ports` are the analyzer's own numbers for ports 1 and 2. */
export function connectionDrawing(task: BenchTask, { label = '', position }: Question, ports: number[]): Markup {
  const name = (i: number): string => `Port ${i + 1}${ports[i] === i + 1 ? '' : ` (analyzer's ${ports[i]})`}`;
  const source = position === undefined ? 'Analyzer' : `Switch: ${shortened(position, MAX_LABEL_LENGTH)}`;
  return markup`
    <svg class="connection" viewBox="0 0 ${WIDTH} 280" role="img" aria-label="Drawing of how to connect ${label}">
      <rect class="instrument" x="60" y="1" width="${WIDTH - 120}" height="${PORT_Y}" rx="8"/>
      <text class="small" x="${MIDDLE}" y="21">${source}</text>
      ${connected(task)}
      ${task.kind !== 'pair' && PORT_XS.map((x, i) => port(x, name(i)))}
      <text class="label" x="${MIDDLE}" y="268">${shortened(label, MAX_LABEL_LENGTH)}</text>
    </svg>`;
}

/** The front-panel step, as the keys to press. */
export function keyList({ start, finish }: NonNullable<Question['keys']>): Markup {
  const press = (keys: readonly string[]): Markup[] => keys.map((key) => markup`<li><kbd>${key}</kbd></li>`);
  return markup`<ol class="keys">${press(start)}<li>Measure each coaxial standard</li>${press(finish)}</ol>`;
}
