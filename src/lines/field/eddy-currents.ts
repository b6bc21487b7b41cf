// The copper's internal impedance. With u the vector potential, scaled to be 1 in a perfect trace, and k² = jωμ0σ:
//   (K + k²·M)·u = k²·M·e      1/Z = σ·eᵀM·(e − u)      Zint = Z − jωL
// where e is 1 on the trace. σ·Zint depends on frequency and conductivity only through k², so one solution serves all.
import { add, complex, div, exp, log, mul, scale, type Complex, type ComplexArray } from '../../math/complex.js';
import { dot } from '../../math/least-squares.js';
import { clamp } from '../../math/statistics.js';
import { plus, scaled } from '../../math/vectors.js';
import type { Layout } from '../kind.js';
import { eddyGrid } from './eddy-grid.js';
import { FiniteElements } from './finite-elements.js';
import { traceAreaM2, type Mode } from './half-section.js';
import { ReducedModel } from './reduced-model.js';

/** The trace's smaller size over the first cell. A film needs no cell finer than half the skin depth at 200 GHz. */
const CELLS_PER_SIZE = { usual: 100, least: 8 };
const MIN_CELL_M = 0.08e-6;
/** The least skin depth that the grid resolves, in first cells. */
const MIN_SKIN_DEPTH = 1.8;
/** The reduced model's error falls as exp(−2√2·steps/range^¼), over a range of k² centred on its shift. */
const STEPS_PER_ROOT = 3;
const MAX_STEPS = 400;
/** A k² this many times the highest keeps the field out of the first cell. */
const PERFECT = 1e10;
/** The potential is kept at these shares of the highest k², for the derivatives by size. */
const KEPT_SHARES = [0, 1, 2, 3, 4, 5].map((decades) => 0.3 / 10 ** decades);
/** The largest relative change of a size, in the difference that gives such a derivative. */
const SIZE_STEP = 3e-4;
const SIZES = [
  'widthM',
  'topWidthM',
  'thicknessM',
  'heightM',
  'spacingM',
  'pairGapM',
  'groundGapM',
  'groundWidthM',
] as const;

export interface InternalImpedance {
  /** The highest |k²| = ωμ0σ for which the solution holds, in 1/m². It holds down to zero. */
  maxKSquared: number;
  /** σ·Zint in 1/m², at |k²| = ωμ0σ. */
  internal(kSquared: number): Complex;
}

export interface EddyCurrents extends InternalImpedance {
  /** That of the same shape with slightly other sizes, to first order and with no new solution. */
  movedTo(layout: Layout): InternalImpedance;
}

/** The potential with perfect copper, and at each of some |k²|. */
interface Potentials {
  perfect: Float64Array;
  lossy: { kSquared: number; u: ComplexArray }[];
}

/** L/μ0 of the half section. It comes from the same grid as Z, so that the grid's errors cancel in Zint. */
const inductanceOf = (elements: FiniteElements, perfect: Float64Array): number =>
  1 / dot(perfect, elements.timesStiffness(perfect));

/** uᵀA·u, with no conjugate. `times` may give each product in the room of the last. */
function form({ re, im }: ComplexArray, times: (u: Float64Array) => Float64Array): Complex {
  const product = times(re);
  const [ofReal, across] = [dot(re, product), dot(im, product)];
  return complex(ofReal - dot(im, times(im)), 2 * across);
}

/**
 * σ·Zint from k²/(σ·Z) = uᵀK·u + k²·(u − e)ᵀM·(u − e). That is stationary in u, so a solution's potentials still give
 * the right value, to first order, on a grid that has been stretched.
 */
function stationaryImpedances(elements: FiniteElements, { perfect, lossy }: Potentials): Complex[] {
  const inductance = inductanceOf(elements, perfect);
  const room = new Float64Array(perfect.length);
  return lossy.map(({ kSquared, u }) => {
    const outside = form(u, (v) => elements.timesStiffness(v, room));
    const inside = form({ re: plus(u.re, elements.trace, -1), im: u.im }, (v) => elements.timesMass(v, room));
    const total = div(complex(0, kSquared), add(outside, mul(complex(0, kSquared), inside)));
    return complex(total.re, total.im - kSquared * inductance);
  });
}

/** The change in ln Zint at each kept k², between a layout and any nearby one. */
function logChanges(layout: Layout, impedancesOn: (moved: Layout) => Complex[]): (to: Layout) => Complex[] {
  let nominal: Complex[] | undefined;
  return (to) => {
    const sizes = SIZES.flatMap((key) => {
      const from = layout[key];
      return from === undefined ? [] : { key, from, change: (to[key] ?? from) - from };
    });
    const steps = Math.max(...sizes.map(({ from, change }) => Math.abs(change / from))) / SIZE_STEP;
    if (steps === 0) return KEPT_SHARES.map(() => complex(0));
    const before = (nominal ??= impedancesOn(layout));
    const stepped = Object.fromEntries(sizes.map(({ key, from, change }) => [key, from + change / steps]));
    return impedancesOn({ ...layout, ...stepped }).map((after, i) => scale(log(div(after, before[i])), steps));
  };
}

/** Solves the eddy currents in smooth copper. A pair's values are those of one trace. */
export function solveEddyCurrents(layout: Layout, mode: Mode): EddyCurrents {
  const sizeM = Math.min(layout.thicknessM, layout.widthM);
  const cellM = clamp(MIN_CELL_M, sizeM / CELLS_PER_SIZE.usual, sizeM / CELLS_PER_SIZE.least);
  const maxKSquared = 2 / (MIN_SKIN_DEPTH * cellM) ** 2;
  const elementsOn = (moved: Layout): FiniteElements => new FiniteElements(eddyGrid(layout, cellM, moved), mode);
  const halves = layout.pairGapM === undefined ? 2 : 1;
  const { model, inductance, potentials } = reduced(elementsOn(layout), traceAreaM2(layout) / halves, maxKSquared);

  const internal = (kSquared: number): Complex => {
    const { re, im } = model.impedance(kSquared);
    return complex(re / halves, (im - kSquared * inductance) / halves);
  };
  const changesTo = logChanges(layout, (moved) => stationaryImpedances(elementsOn(moved), potentials));
  return {
    maxKSquared,
    internal,
    movedTo(to) {
      const changes = changesTo(to);
      const changeAt = (kSquared: number): Complex => {
        const place = clamp(Math.log10((KEPT_SHARES[0] * maxKSquared) / kSquared), 0, changes.length - 1);
        const i = Math.min(Math.floor(place), changes.length - 2);
        return add(scale(changes[i], i + 1 - place), scale(changes[i + 1], place - i));
      };
      return { maxKSquared, internal: (kSquared) => mul(internal(kSquared), exp(changeAt(kSquared))) };
    },
  };
}

function reduced(
  elements: FiniteElements,
  areaM2: number,
  maxKSquared: number,
): { model: ReducedModel; inductance: number; potentials: Potentials } {
  const perfect = scaled(elements.timesMass(elements.trace), PERFECT * maxKSquared);
  elements.factored(PERFECT * maxKSquared).solve(perfect);
  const inductance = inductanceOf(elements, perfect);

  // Below the k² at which ωL equals the resistance at DC, the current is close to uniform.
  const range = maxKSquared * areaM2 * inductance;
  const model = new ReducedModel(maxKSquared / Math.sqrt(range));
  const images = model.reduce(elements, Math.min(MAX_STEPS, Math.ceil(STEPS_PER_ROOT * range ** 0.25)));
  const lossy = KEPT_SHARES.map((share) => share * maxKSquared).map((kSquared) => ({
    kSquared,
    u: model.potential(kSquared, images),
  }));
  return { model, inductance, potentials: { perfect, lossy } };
}
