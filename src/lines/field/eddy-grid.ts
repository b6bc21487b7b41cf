// A grid of quadrilaterals over the half section, sheared to follow the copper's walls, and fine at its surfaces.
import type { Layout } from '../kind.js';
import { halfSectionOf } from './half-section.js';

/** One ounce. It counts only where the skin depth is near it, below about 30 MHz. */
const PLANE_THICKNESS_M = 35e-6;
/** Each cell is at most this many times its neighbour: near the copper, and far from it, where little current is left. */
const [GROWTH, FAR_GROWTH] = [2.5, 5];
/** In heights plus widths. The planes end there, so they add little to the resistance at DC. */
const [NEAR_REACH, FAR_REACH] = [3, 150];

type Filler = 'trace' | 'ground' | 'dielectric';

export interface EddyGrid {
  /** The lines between the rows of cells. */
  y: number[];
  /** For each of those lines, where the lines between the columns cross it. */
  x: number[][];
  fillerOf(column: number, row: number): Filler;
}

/** Shares of a length, after 0 and up to 1, for cells that grow from `first`. */
function growing(length: number, first: number, growth = GROWTH): number[] {
  const count = Math.max(1, Math.ceil(Math.log1p(((growth - 1) * length) / first) / Math.log(growth)));
  return Array.from({ length: count }, (_, i) => (growth ** (i + 1) - 1) / (growth ** count - 1));
}

const reversed = (shares: number[]): number[] => [
  ...shares
    .slice(0, -1)
    .map((share) => 1 - share)
    .reverse(),
  1,
];

/** A stretch of one axis. Its ends are given at the level of the copper's base and of its top. */
interface Stretch {
  end: [atBase: number, atTop: number];
  shares: number[];
  filler: Filler;
}

function linesOf(start: number, stretches: Stretch[], level: 0 | 1): number[] {
  const lines = [start];
  for (const { end, shares } of stretches) {
    const from = lines[lines.length - 1];
    lines.push(...shares.map((share) => from + share * (end[level] - from)));
  }
  return lines;
}

const fillersOf = (stretches: Stretch[]): Filler[] =>
  stretches.flatMap(({ shares, filler }) => shares.map(() => filler));

function stretchesOf(layout: Layout, firstCellM: number): { across: Stretch[]; upwards: Stretch[] } {
  const { bars, upperPlane } = halfSectionOf(layout);
  const { base, top } = bars[0];
  const fromStart = (length: number): number[] => growing(length, firstCellM);
  const toEnd = (length: number): number[] => reversed(fromStart(length));
  const fromBoth = (length: number): number[] => [
    ...fromStart(length / 2).map((share) => share / 2),
    ...toEnd(length / 2).map((share) => (1 + share) / 2),
  ];
  const size = (upperPlane ?? base) + layout.widthM;
  const outwards = ([atBase, atTop]: Stretch['end']): Stretch[] => {
    const [near, far] = [NEAR_REACH, FAR_REACH].map((reach) => Math.max(atBase, atTop) + reach * size);
    return [
      { end: [near, near], shares: fromStart(NEAR_REACH * size), filler: 'dielectric' },
      { end: [far, far], shares: growing(far - near, 2 * NEAR_REACH * size, FAR_GROWTH), filler: 'dielectric' },
    ];
  };

  const across: Stretch[] = [];
  bars.forEach(({ isTrace, isHalved, left, right, topLeft, topRight }, i) => {
    if (!isHalved) {
      const shares = i === 0 ? toEnd(left) : fromBoth(left - bars[i - 1].right);
      across.push({ end: [left, topLeft], shares, filler: 'dielectric' });
    }
    const shares = isHalved ? toEnd(right) : fromBoth(right - left);
    across.push({ end: [right, topRight], shares, filler: isTrace ? 'trace' : 'ground' });
  });
  across.push(...outwards(across[across.length - 1].end));

  const level = (y: number, shares: number[], filler: Filler): Stretch => ({ end: [y, y], shares, filler });
  const upwards = [
    level(0, toEnd(PLANE_THICKNESS_M), 'ground'),
    level(base, toEnd(base), 'dielectric'),
    level(top, fromBoth(top - base), 'trace'),
    ...(upperPlane === undefined
      ? outwards([top, top])
      : [
          level(upperPlane, fromStart(upperPlane - top), 'dielectric'),
          level(upperPlane + PLANE_THICKNESS_M, fromStart(PLANE_THICKNESS_M), 'ground'),
        ]),
  ];

  return { across, upwards };
}

/**
 * `firstCellM` is the most that a cell at a copper surface measures. With `moved`, the layout's grid is stretched to
 * that nearby shape, and keeps its cells.
 */
export function eddyGrid(layout: Layout, firstCellM: number, moved = layout): EddyGrid {
  const [cells, ends] = [stretchesOf(layout, firstCellM), stretchesOf(moved, firstCellM)];
  const [across, upwards] = (['across', 'upwards'] as const).map((axis) =>
    cells[axis].map((stretch, i) => ({ ...stretch, end: ends[axis][i].end })),
  );
  const [{ base, top }] = halfSectionOf(moved).bars;
  const y = linesOf(-PLANE_THICKNESS_M, upwards, 0);
  const [atBase, atTop] = [linesOf(0, across, 0), linesOf(0, across, 1)];
  const [columns, rows] = [fillersOf(across), fillersOf(upwards)];
  return {
    y,
    x: y.map((height) => {
      const rise = Math.min(1, Math.max(0, (height - base) / (top - base)));
      return atBase.map((x, i) => x + rise * (atTop[i] - x));
    }),
    fillerOf: (column, row) => (rows[row] === 'trace' ? columns[column] : rows[row]),
  };
}
