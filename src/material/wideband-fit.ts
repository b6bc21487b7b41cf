import { NormalEquations } from '../fitting/normal-equations.js';
import { widebandPermittivity, type WidebandModel } from '../fitting/wideband.js';
import { abs, add, at, complex, mul, ONE, scale, sub, type Complex, type ComplexArray } from '../rf/complex.js';
import { apparentPermittivity, copperShape, type LineSettings } from './line-model.js';
import type { GammaSweep } from './sweep.js';

/** The wideband model is linear: ε = Dk + Dk·Df·shape(f). */
const shapeAt = (frequencyHz: number): Complex =>
  sub(widebandPermittivity({ dkAt1GHz: 1, dfAt1GHz: 1 }, frequencyHz), ONE);

/** |∂γ/∂ε|² up to a constant, which turns least squares on ε into least squares on γ. */
const weightAt = (frequencyHz: number, eps: Complex): number => (frequencyHz / 1e9) ** 2 / abs(eps);

/** The passive wideband Debye model whose γ is nearest to that of this ε. */
export function fitWideband(frequencyHz: Float64Array, eps: ComplexArray): WidebandModel {
  const equations = new NormalEquations(2);
  frequencyHz.forEach((f, i) => equations.addComplex([ONE, shapeAt(f)], at(eps, i), weightAt(f, at(eps, i))));
  const [dk, loss] = equations.solve();
  return loss > 0 ? { dkAt1GHz: dk, dfAt1GHz: loss / dk } : { dkAt1GHz: equations.solve(1)[0], dfAt1GHz: 0 };
}

export interface KappaFit {
  kappa: number;
  /** How far κ would move if the whole misfit had the shape of a change in κ. */
  ambiguity: number;
}

/** Least squares on γ = jk0·√(ε·(1 + κ·copper(f))) with a wideband Debye ε, by Gauss-Newton. */
export function fitKappa({ frequencyHz, gamma }: GammaSweep, settings: LineSettings): KappaFit {
  const points = Array.from(frequencyHz, (f, i) => {
    const measured = apparentPermittivity(f, at(gamma, i));
    return { measured, shape: shapeAt(f), copper: copperShape(f, settings), weight: weightAt(f, measured) };
  });
  const linearised = (dk: number, loss: number, kappa: number, lossy: boolean): NormalEquations => {
    const equations = new NormalEquations(lossy ? 3 : 2);
    for (const { measured, shape, copper, weight } of points) {
      const eps = add(complex(dk), scale(shape, loss));
      const factor = add(ONE, scale(copper, kappa));
      const row = lossy ? [factor, mul(eps, copper), mul(shape, factor)] : [factor, mul(eps, copper)];
      equations.addComplex(row, sub(measured, mul(eps, factor)), weight);
    }
    return equations;
  };
  const fit = (lossy: boolean): KappaFit & { loss: number } => {
    let [dk, loss, kappa] = [points[points.length - 1].measured.re, 0, 0];
    for (let round = 0; ; round++) {
      const equations = linearised(dk, loss, kappa, lossy);
      const [dkStep, kappaStep, lossStep = 0] = equations.solve();
      [dk, loss, kappa] = [dk + dkStep, loss + lossStep, kappa + kappaStep];
      if (Math.abs(kappaStep) < 1e-7 || round === 20) {
        return { kappa, loss, ambiguity: Math.sqrt(equations.residualSquares() * equations.variance(1)) };
      }
    }
  };
  const free = fit(true);
  return { kappa: Math.max(0, free.loss >= 0 ? free.kappa : fit(false).kappa), ambiguity: free.ambiguity };
}
