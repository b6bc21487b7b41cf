import { complexArray, type ComplexArray } from '../rf/complex.js';
import { determinant, loadScaledCascade, M11, M12, M21, M22, matrix2, multiply, setQuotient } from '../rf/matrix2.js';
import type { Matrix2 } from '../rf/matrix2.js';
import { twoPort, type TwoPort } from '../rf/two-port.js';
import { sliceValues, type PointRange } from './grid.js';
import { LineSolver, type LineRatio } from './line-solver.js';

/**
 * The inverse of the two error boxes. With K = left·(S21·T of the sweep)·right, the device is
 * S11 = port1·K12/K22, S22 = −port2·K21/K22, S21 = forward·S21m/K22 and S12 = reverse·S12m/K22.
 * Nothing divides by S21m, so opens and shorts are corrected too.
 */
export interface ErrorModel {
  /** One `Matrix2` after another. */
  left: Float64Array;
  right: Float64Array;
  port1: ComplexArray;
  port2: ComplexArray;
  forward: ComplexArray;
  reverse: ComplexArray;
  /** The reflect as corrected. The standards leave its sign open, and with it that of `port1` and `port2`. */
  reflect: ComplexArray;
}

const [left, right, half, product] = [matrix2(), matrix2(), matrix2(), matrix2()];

export function emptyErrorModel(count: number): ErrorModel {
  const [port1, port2, forward, reverse, reflect] = Array.from({ length: 5 }, () => complexArray(count));
  const [left, right] = [new Float64Array(8 * count), new Float64Array(8 * count)];
  return { left, right, port1, port2, forward, reverse, reflect };
}

/** A view, not a copy. */
export function sliceErrorModel(model: ErrorModel, range: PointRange): ErrorModel {
  return {
    left: model.left.subarray(8 * range.start, 8 * range.end),
    right: model.right.subarray(8 * range.start, 8 * range.end),
    port1: sliceValues(model.port1, range),
    port2: sliceValues(model.port2, range),
    forward: sliceValues(model.forward, range),
    reverse: sliceValues(model.reverse, range),
    reflect: sliceValues(model.reflect, range),
  };
}

/** out[i] *= (re + j·im) */
function scaleValue(out: ComplexArray, i: number, re: number, im: number): void {
  const scaledRe = out.re[i] * re - out.im[i] * im;
  out.im[i] = out.re[i] * im + out.im[i] * re;
  out.re[i] = scaledRe;
}

/** out[i] = factor[i]·(re + j·im)/K22 */
function putOverK22(out: ComplexArray, i: number, factor: ComplexArray, re: number, im: number, k: Matrix2): void {
  const norm = k[M22] * k[M22] + k[M22 + 1] * k[M22 + 1];
  out.re[i] = (re * k[M22] + im * k[M22 + 1]) / norm;
  out.im[i] = (im * k[M22] - re * k[M22 + 1]) / norm;
  scaleValue(out, i, factor.re[i], factor.im[i]);
}

/** Corrects a sweep that is free of switch error and has the model's points. */
export function applyErrorModel(model: ErrorModel, sweep: TwoPort): TwoPort {
  const out = twoPort(sweep.frequencyHz);
  for (let i = 0; i < sweep.frequencyHz.length; i++) {
    for (let k = 0; k < 8; k++) {
      left[k] = model.left[8 * i + k];
      right[k] = model.right[8 * i + k];
    }
    loadScaledCascade(product, sweep, i);
    multiply(half, left, product);
    multiply(product, half, right);
    putOverK22(out.s11, i, model.port1, product[M12], product[M12 + 1], product);
    putOverK22(out.s22, i, model.port2, -product[M21], -product[M21 + 1], product);
    putOverK22(out.s21, i, model.forward, sweep.s21.re[i], sweep.s21.im[i], product);
    putOverK22(out.s12, i, model.reverse, sweep.s12.re[i], sweep.s12.im[i], product);
  }
  return out;
}

/**
 * The thru comes out as diag(d1, d2) and must become the identity: forward = d2, reverse = det(left·right)/d1 and
 * port1·port2 = d2/d1. That product is left in `reflect`.
 */
function applyThru(model: ErrorModel, i: number, solver: LineSolver): void {
  for (let k = 0; k < 8; k++) {
    model.left[8 * i + k] = solver.left[k];
    model.right[8 * i + k] = solver.right[k];
  }
  solver.diagonalise(product, 0);
  model.forward.re[i] = product[M22];
  model.forward.im[i] = product[M22 + 1];
  multiply(half, solver.left, solver.right);
  const det = determinant(half);
  setQuotient(half, 0, det.re, det.im, product[M11], product[M11 + 1]);
  setQuotient(half, 2, product[M22], product[M22 + 1], product[M11], product[M11 + 1]);
  model.reverse.re[i] = half[0];
  model.reverse.im[i] = half[1];
  model.reflect.re[i] = half[2];
  model.reflect.im[i] = half[3];
}

/** The reflect is the same at both ports: Γ = port1·w1 = port2·w2, so Γ² = w1·w2·(port1·port2). */
function applyReflect(model: ErrorModel, measured: TwoPort): void {
  const { port1, port2, reflect } = model;
  port1.re.fill(1);
  port2.re.fill(1);
  const { s11: w1, s22: w2 } = applyErrorModel(model, measured);
  for (let i = 0; i < reflect.re.length; i++) {
    scaleValue(reflect, i, w1.re[i], w1.im[i]);
    scaleValue(reflect, i, w2.re[i], w2.im[i]);
    const [squareRe, squareIm] = [reflect.re[i], reflect.im[i]];
    const larger = Math.sqrt((Math.sqrt(squareRe * squareRe + squareIm * squareIm) + Math.abs(squareRe)) / 2);
    reflect.re[i] = squareRe >= 0 ? larger : squareIm / (2 * larger);
    reflect.im[i] = squareRe >= 0 ? squareIm / (2 * larger) : larger;
    setQuotient(half, 0, reflect.re[i], reflect.im[i], w1.re[i], w1.im[i]);
    setQuotient(half, 2, reflect.re[i], reflect.im[i], w2.re[i], w2.im[i]);
    port1.re[i] = half[0];
    port1.im[i] = half[1];
    port2.re[i] = half[2];
    port2.im[i] = half[3];
  }
}

/** Fills an empty model from the thru, which comes first, the lines and the reflect. Returns each one's ratio. */
export function solveErrorModel(model: ErrorModel, standards: TwoPort[], reflect: TwoPort): LineRatio[] {
  const solver = new LineSolver(standards);
  for (let i = 0; i < reflect.frequencyHz.length; i++) {
    solver.load(i);
    solver.solve();
    solver.refine();
    applyThru(model, i, solver);
  }
  applyReflect(model, reflect);
  return solver.ratios;
}

/** Takes the other root of Γ² at a point. */
export function flipReflectSign({ port1, port2, reflect }: ErrorModel, i: number): void {
  scaleValue(port1, i, -1, 0);
  scaleValue(port2, i, -1, 0);
  scaleValue(reflect, i, -1, 0);
}
