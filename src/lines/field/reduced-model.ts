// Lanczos's process on B = (K + shift·M)⁻¹·M from e, the trace. One real factorisation gives a small tridiagonal T that
// stands for B at every k², as a passive network would. With d = k² − shift, u = k²·B·(1 + d·B)⁻¹·e.
import { add, complex, div, mul, ONE, scale, sub, type Complex, type ComplexArray } from '../../math/complex.js';
import { dot } from '../../math/least-squares.js';
import { addTo, scaled } from '../../math/vectors.js';
import type { FiniteElements } from './finite-elements.js';

/** Its functions take |k²|, for a k² that is imaginary. */
export class ReducedModel {
  private readonly diagonal: number[] = [];
  /** The norm of e, then the entries beside T's diagonal. */
  private readonly norms: number[] = [];

  constructor(private readonly shift: number) {}

  /** Builds T, and gives B times each of its basis vectors. */
  reduce(elements: FiniteElements, steps: number): Float64Array[] {
    const matrix = elements.factored(this.shift);
    // The last two basis vectors. The next one takes the place of the earlier.
    let [previous, current] = [new Float64Array(elements.trace.length), elements.trace.slice()];
    const weighted = new Float64Array(current.length);
    return Array.from({ length: steps }, (_, step) => {
      elements.timesMass(current, weighted);
      const norm = Math.sqrt(dot(current, weighted));
      scaled(current, 1 / norm, current);
      const image = scaled(weighted, 1 / norm);
      matrix.solve(image);
      addTo(scaled(previous, -norm, previous), image, 1);
      this.diagonal.push(dot(previous, weighted) / norm);
      this.norms.push(norm);
      addTo(previous, current, -this.diagonal[step]);
      [previous, current] = [current, previous];
      return image;
    });
  }

  /** σ·Z of the half section, which is 1/(eᵀM·(e − u)). */
  impedance(kSquared: number): Complex {
    const d = complex(-this.shift, kSquared);
    const [tail] = this.tails(d);
    return div(add(ONE, mul(d, tail)), scale(sub(ONE, scale(tail, this.shift)), this.norms[0] ** 2));
  }

  /** u at every node, from what `reduce` gave. */
  potential(kSquared: number, images: Float64Array[]): ComplexArray {
    const d = complex(-this.shift, kSquared);
    const u = { re: new Float64Array(images[0].length), im: new Float64Array(images[0].length) };
    let weight = div(complex(0, -kSquared), d);
    this.tails(d).forEach((tail, i) => {
      weight = div(mul(weight, scale(d, -this.norms[i])), add(ONE, mul(d, tail)));
      addTo(u.re, images[i], weight.re);
      addTo(u.im, images[i], weight.im);
    });
    return u;
  }

  /** The continued fraction that eliminates 1 + d·T from its last row up. */
  private tails(d: Complex): Complex[] {
    const tails = this.diagonal.map((value) => complex(value));
    for (let i = tails.length - 1; i > 0; i--) {
      tails[i - 1] = sub(tails[i - 1], div(scale(d, this.norms[i] ** 2), add(ONE, mul(d, tails[i]))));
    }
    return tails;
  }
}
