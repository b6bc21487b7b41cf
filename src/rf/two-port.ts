import { at, complexArrays, put, type Complex, type ComplexArray } from '../math/complex.js';
import { pick, sliceValues, type PointRange } from '../math/points.js';

/** S-parameters along a rising frequency axis. Time factor exp(+jωt). */
export interface TwoPort {
  /** One for each point. */
  readonly frequencyHz: Float64Array;
  /** The reflection at port 1. */
  readonly s11: ComplexArray;
  /** The transmission from port 1 to port 2. */
  readonly s21: ComplexArray;
  /** The transmission from port 2 to port 1. */
  readonly s12: ComplexArray;
  /** The reflection at port 2. */
  readonly s22: ComplexArray;
}

/** A two-port's parameters, in the order of a Touchstone file. */
export const S_PARAMETERS = ['s11', 's21', 's12', 's22'] as const;
/** The name of one of a two-port's parameters. */
export type SParameter = (typeof S_PARAMETERS)[number];

/** A two-port at one frequency. */
export type SMatrix = Readonly<Record<SParameter, Complex>>;

/** All zeros, unless `matrixAt` gives each point. */
export function twoPort(frequencyHz: Float64Array, matrixAt?: (index: number) => SMatrix): TwoPort {
  const [s11, s21, s12, s22] = complexArrays(4, frequencyHz.length);
  const network = { frequencyHz, s11, s21, s12, s22 };
  for (let i = 0; matrixAt && i < frequencyHz.length; i++) {
    const matrix = matrixAt(i);
    for (const name of S_PARAMETERS) put(network[name], i, matrix[name]);
  }
  return network;
}

export function matrixAt({ s11, s21, s12, s22 }: TwoPort, index: number): SMatrix {
  return { s11: at(s11, index), s21: at(s21, index), s12: at(s12, index), s22: at(s22, index) };
}

export function selectPoints(network: TwoPort, indices: ArrayLike<number>): TwoPort {
  const selected = twoPort(pick(network.frequencyHz, indices));
  for (const name of S_PARAMETERS) {
    pick(network[name].re, indices, selected[name].re);
    pick(network[name].im, indices, selected[name].im);
  }
  return selected;
}

/** The mean of sweeps on one grid. */
export function meanSweep(sweeps: readonly TwoPort[]): TwoPort {
  const mean = twoPort(sweeps[0].frequencyHz);
  for (const sweep of sweeps) {
    for (const name of S_PARAMETERS) {
      for (let i = 0; i < mean.frequencyHz.length; i++) {
        mean[name].re[i] += sweep[name].re[i] / sweeps.length;
        mean[name].im[i] += sweep[name].im[i] / sweeps.length;
      }
    }
  }
  return mean;
}

/** A view, not a copy. */
export function sliceSweep({ frequencyHz, s11, s21, s12, s22 }: TwoPort, range: PointRange): TwoPort {
  return {
    frequencyHz: frequencyHz.subarray(range.start, range.end),
    s11: sliceValues(s11, range),
    s21: sliceValues(s21, range),
    s12: sliceValues(s12, range),
    s22: sliceValues(s22, range),
  };
}
