// Nine-node elements for −∇²u + k²·u, where k² is zero outside copper: K is the matrix of the first term, M of the second.
import { Skyline } from '../../math/skyline.js';
import type { EddyGrid } from './eddy-grid.js';
import type { Mode } from './half-section.js';

/** Gauss's three-point rule on 0…1, and the three parabolas with their slopes at its nodes. */
const NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const WEIGHTS = [5 / 18, 8 / 18, 5 / 18];
const SHAPES = NODES.map((t) => [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]);
const SLOPES = NODES.map((t) => [4 * t - 3, 4 - 8 * t, 4 * t - 1]);

/** ∫ f·g on 0…1, for each pair of the three. */
const overlapsOf = (f: number[][]): number[][] =>
  [0, 1, 2].map((p) => [0, 1, 2].map((q) => WEIGHTS.reduce((sum, weight, i) => sum + weight * f[i][p] * f[i][q], 0)));

/** 9 by 9, on the unit square. */
function unitMatrix(alongX: number[][], alongY: number[][]): Float64Array {
  const [x, y] = [alongX, alongY].map(overlapsOf);
  return new Float64Array(81).map((_, cell) => {
    const [a, b] = [Math.floor(cell / 9), cell % 9];
    return x[a % 3][b % 3] * y[Math.floor(a / 3)][Math.floor(b / 3)];
  });
}

const UNIT = { byX: unitMatrix(SLOPES, SHAPES), byY: unitMatrix(SHAPES, SLOPES), mass: unitMatrix(SHAPES, SHAPES) };

interface Element {
  /** Node 3·row + column; −1 where u is held at zero. */
  nodes: Int32Array;
  /** 9 by 9. */
  stiffness: Float64Array;
  /** Only copper has one. */
  mass?: Float64Array;
}

const [value, byX, byY] = [0, 1, 2].map(() => new Float64Array(9));

/** Most cells are rectangles, whose matrices are the unit square's, stretched. */
function stretchUnit({ stiffness, mass }: Element, width: number, height: number): void {
  const { byX, byY } = UNIT;
  const aspect = height / width;
  for (let cell = 0; cell < 81; cell++) stiffness[cell] = byX[cell] * aspect + byY[cell] / aspect;
  for (let cell = 0; mass && cell < 81; cell++) mass[cell] = UNIT.mass[cell] * width * height;
}

/** Fills in the matrices of a cell whose lower and upper edges are level. */
function integrate(element: Element, { x, y }: EddyGrid, column: number, row: number): void {
  const { stiffness, mass } = element;
  const height = y[row + 1] - y[row];
  const lowerWidth = x[row][column + 1] - x[row][column];
  const widening = x[row + 1][column + 1] - x[row + 1][column] - lowerWidth;
  if (widening === 0 && x[row + 1][column] === x[row][column]) return stretchUnit(element, lowerWidth, height);
  for (let point = 0; point < 9; point++) {
    const i = point % 3;
    const j = (point - i) / 3;
    const width = lowerWidth + NODES[j] * widening;
    const shear = x[row + 1][column] - x[row][column] + NODES[i] * widening;
    for (let a = 0; a < 9; a++) {
      const p = a % 3;
      const q = (a - p) / 3;
      value[a] = SHAPES[i][p] * SHAPES[j][q];
      byX[a] = (SLOPES[i][p] * SHAPES[j][q]) / width;
      byY[a] = (SHAPES[i][p] * SLOPES[j][q] - shear * byX[a]) / height;
    }
    const area = WEIGHTS[i] * WEIGHTS[j] * width * height;
    for (let a = 0; a < 9; a++) {
      for (let b = 0; b <= a; b++) {
        stiffness[9 * b + a] = stiffness[9 * a + b] += area * (byX[a] * byX[b] + byY[a] * byY[b]);
        if (mass) mass[9 * b + a] = mass[9 * a + b] += area * value[a] * value[b];
      }
    }
  }
}

function addProduct(matrix: Float64Array, nodes: Int32Array, u: Float64Array, sum: Float64Array): void {
  for (let a = 0; a < 9; a++) {
    if (nodes[a] < 0) continue;
    let product = 0;
    for (let b = 0; b < 9; b++) if (nodes[b] >= 0) product += matrix[9 * a + b] * u[nodes[b]];
    sum[nodes[a]] += product;
  }
}

function addElement(matrix: Skyline, { nodes, stiffness, mass }: Element, kSquared: number): void {
  for (let a = 0; a < 9; a++) {
    for (let b = 0; b < 9; b++) {
      if (nodes[b] < 0 || nodes[b] > nodes[a]) continue;
      matrix.add(nodes[a], nodes[b], stiffness[9 * a + b] + (mass ? kSquared * mass[9 * a + b] : 0));
    }
  }
}

/** The grid's matrices. Its outer edges have no normal derivative, but for u = 0 at x = 0 in the odd mode. */
export class FiniteElements {
  /** 1 at the trace's nodes, and 0 at the others. */
  readonly trace: Float64Array;
  private readonly elements: Element[] = [];
  private readonly firstColumns: Int32Array;
  private matrix?: Skyline;

  constructor(grid: EddyGrid, mode: Mode) {
    const [columns, rows] = [grid.x[0].length - 1, grid.y.length - 1];
    const held = mode === 'odd' ? 1 : 0;
    const [across, up] = [2 * columns + 1 - held, 2 * rows + 1];
    // Numbering along the shorter side keeps the skyline low.
    const [columnStride, rowStride] = across < up ? [1, across] : [up, 1];
    this.trace = new Float64Array(across * up);
    this.firstColumns = new Int32Array(across * up).fill(across * up);
    const matrices = new Float64Array(2 * 81 * columns * rows);
    let used = 0;
    const nextMatrix = (): Float64Array => matrices.subarray(used, (used += 81));
    for (let cell = 0; cell < columns * rows; cell++) {
      const [column, row] = [cell % columns, Math.floor(cell / columns)];
      const filler = grid.fillerOf(column, row);
      const element: Element = {
        nodes: new Int32Array(9),
        stiffness: nextMatrix(),
        mass: filler === 'dielectric' ? undefined : nextMatrix(),
      };
      const lowest = Math.max(0, 2 * column - held) * columnStride + 2 * row * rowStride;
      for (let a = 0; a < 9; a++) {
        const i = 2 * column + (a % 3) - held;
        const node = i < 0 ? -1 : i * columnStride + (2 * row + Math.floor(a / 3)) * rowStride;
        element.nodes[a] = node;
        if (node < 0) continue;
        this.firstColumns[node] = Math.min(this.firstColumns[node], lowest);
        if (filler === 'trace') this.trace[node] = 1;
      }
      integrate(element, grid, column, row);
      this.elements.push(element);
    }
  }

  /** K + k²·M, factored. It overwrites the one that was given before. */
  factored(kSquared: number): Skyline {
    this.matrix?.clear();
    const matrix = (this.matrix ??= new Skyline(this.firstColumns));
    for (const element of this.elements) addElement(matrix, element, kSquared);
    matrix.factor();
    return matrix;
  }

  /** M·u */
  timesMass(u: Float64Array, sum: Float64Array = new Float64Array(u.length)): Float64Array {
    sum.fill(0);
    for (const { mass, nodes } of this.elements) if (mass) addProduct(mass, nodes, u, sum);
    return sum;
  }

  /** K·u */
  timesStiffness(u: Float64Array, sum: Float64Array = new Float64Array(u.length)): Float64Array {
    sum.fill(0);
    for (const { stiffness, nodes } of this.elements) addProduct(stiffness, nodes, u, sum);
    return sum;
  }
}
