// For given relaxation times, solves for the amplitudes of a Debye model.
import { EPS0_F_PER_M } from '../base/constants.js';
import { dot, gramOf, nonNegativeLeastSquares, solverFor, type Gram } from '../math/least-squares.js';
import { addTo } from '../math/vectors.js';
import type { Problem } from './problem.js';
import type { DebyeModel } from './types.js';

/** The columns of ε∞ and σ come before those of the terms. */
const FIRST_TERM = 2;

/** The best passive model for given relaxation times. */
export interface Projected {
  logTau: number[];
  /** ε∞ − 1, σ and each Δε; none is negative. */
  amplitudes: number[];
  gram: Gram;
  /** The sum of squared residuals. */
  cost: number;
}

export function modelOf({ logTau, amplitudes }: Projected): DebyeModel {
  return {
    epsInf: 1 + amplitudes[0],
    sigmaSPerM: amplitudes[1],
    terms: logTau.map((value, term) => ({ deltaEps: amplitudes[FIRST_TERM + term], tauS: Math.exp(value) })),
  };
}

/** Eliminates the linear parameters of a problem, leaving a function of ln τ alone. */
export class Projection {
  private readonly target: Float64Array;
  private readonly residual: Float64Array;
  private readonly columns: Float64Array[];
  /** ∂column/∂ln τ of each term. */
  private readonly slopes: Float64Array[] = [];

  constructor(readonly problem: Problem) {
    const { omega, epsReal, epsImag, weights } = problem;
    const points = omega.length;
    const [target, residual, constant, conduction] = [0, 1, 2, 3].map(() => new Float64Array(2 * points));
    for (let i = 0; i < points; i++) {
      target[i] = weights[i] * (epsReal[i] - 1);
      target[points + i] = weights[points + i] * epsImag[i];
      constant[i] = weights[i];
      conduction[points + i] = weights[points + i] / (omega[i] * EPS0_F_PER_M);
    }
    [this.target, this.residual, this.columns] = [target, residual, [constant, conduction]];
  }

  project(logTau: number[]): Projected {
    logTau.forEach((value, term) => this.fillTerm(term, Math.exp(value)));
    const columns = this.columns.slice(0, FIRST_TERM + logTau.length);
    const gram = gramOf(columns);
    const amplitudes = nonNegativeLeastSquares(
      gram,
      columns.map((column) => dot(column, this.target)),
    );
    // The cost also follows from the Gram matrix, but to only half the digits.
    this.residual.set(this.target);
    columns.forEach((column, index) => addTo(this.residual, column, -amplitudes[index]));
    return { logTau, amplitudes, gram, cost: dot(this.residual, this.residual) };
  }

  /** JᵀJ and Jᵀr along ln τ at the point last projected, with Kaufman's Jacobian J = (I − A·A⁺)·∂A·x. */
  linearize({ logTau, amplitudes, gram }: Projected): { curvature: Gram; descent: number[] } {
    const slopes = this.slopes.slice(0, logTau.length);
    const deltaEps = amplitudes.slice(FIRST_TERM);
    const inUse = amplitudes.map((_, index) => index).filter((index) => amplitudes[index] > 0);
    const overlaps = slopes.map((slope) => amplitudes.map((_, index) => dot(slope, this.columns[index])));
    const absorbed = overlaps.map(solverFor(gram, inUse));
    const curvature = gramOf(slopes);
    for (let i = 0; i < slopes.length; i++) {
      for (let j = 0; j < slopes.length; j++) {
        for (const index of inUse) curvature[i][j] -= overlaps[i][index] * absorbed[j][index];
        curvature[i][j] *= deltaEps[i] * deltaEps[j];
      }
    }
    return { curvature, descent: slopes.map((slope, term) => deltaEps[term] * dot(slope, this.residual)) };
  }

  private fillTerm(term: number, tauS: number): void {
    const { omega, weights } = this.problem;
    const points = omega.length;
    const column = (this.columns[FIRST_TERM + term] ??= new Float64Array(2 * points));
    const slope = (this.slopes[term] ??= new Float64Array(2 * points));
    for (let i = 0; i < points; i++) {
      const omegaTau = omega[i] * tauS;
      const real = 1 / (1 + omegaTau * omegaTau);
      const imag = omegaTau * real;
      column[i] = weights[i] * real;
      column[points + i] = weights[points + i] * imag;
      slope[i] = -2 * weights[i] * imag * imag;
      slope[points + i] = weights[points + i] * imag * (2 * real - 1);
    }
  }
}
