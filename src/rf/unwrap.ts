import { median } from '../statistics.js';

export const TURN_RAD = 2 * Math.PI;

/** A step that departs from the trend by more than this breaks the track. */
const SMOOTH_STEP_RAD = 1;
/** Noise makes so many smooth steps in a row about once in a thousand points. */
const CONVINCING_RUN = 6;
const MIN_STEPS_PER_SIZE = 5;
/** Steps that add up to less than this say more of the noise than of the slope. */
const MIN_ADVANCE_RAD = 0.1;

/** Into [−π, π]. */
export const wrapRad = (angleRad: number): number => angleRad - TURN_RAD * Math.round(angleRad / TURN_RAD);

export interface PhaseTrack {
  /** Continuous, but open by a whole number of turns. It differs from the input only by whole turns. */
  phaseRad: Float64Array;
  /** The points that follow their neighbours smoothly. Only they steer the track. */
  smooth: number[];
  slopeRadPerHz: number;
  /** The finest steps of the grid, on which the slope rests; absent when they show no trend. */
  finest?: { stepHz: number; stepRad: number };
  /** Where the track resumes after a break so far from the trend that it may have slipped a turn. */
  slipHz?: number;
}

/** The steps between neighbouring points, named by the place of their end in `points`, in classes of rising size. */
function stepsBySize(frequencyHz: Float64Array, points: number[]): number[][] {
  const halfOctaves = new Map<number, number[]>();
  for (let k = 1; k < points.length; k++) {
    const size = Math.floor(2 * Math.log2(frequencyHz[points[k]] - frequencyHz[points[k - 1]]));
    if (!halfOctaves.get(size)?.push(k)) halfOctaves.set(size, [k]);
  }
  const classes: number[][] = [];
  let pending: number[] = [];
  for (const [, steps] of [...halfOctaves].sort(([a], [b]) => a - b)) {
    pending = pending.concat(steps);
    if (pending.length >= MIN_STEPS_PER_SIZE) classes.push(pending.splice(0));
  }
  return classes.length === 0 && pending.length > 0 ? [pending] : classes;
}

/** Fine steps cannot alias and coarse ones are precise, so each class of steps refines the slope of the finer ones. */
function findSlope(
  frequencyHz: Float64Array,
  wrappedRad: Float64Array,
  points: number[],
): Pick<PhaseTrack, 'slopeRadPerHz' | 'finest'> {
  const classes = stepsBySize(frequencyHz, points);
  let slopeRadPerHz = 0;
  let finest: PhaseTrack['finest'];
  for (const steps of classes) {
    // A mean of phasors, to which a noise floor adds nothing.
    let [re, im, spanHz] = [0, 0, 0];
    for (const k of steps) {
      const stepHz = frequencyHz[points[k]] - frequencyHz[points[k - 1]];
      const surplusRad = wrappedRad[points[k]] - wrappedRad[points[k - 1]] - slopeRadPerHz * stepHz;
      re += Math.cos(surplusRad);
      im += Math.sin(surplusRad);
      spanHz += stepHz;
    }
    if (Math.hypot(re, im) < Math.min(0.5 * steps.length, 3 * Math.sqrt(steps.length))) continue;
    const [stepHz, stepRad] = [spanHz / steps.length, Math.atan2(im, re)];
    if (!finest && steps !== classes.at(-1) && Math.abs(stepRad) * steps.length < MIN_ADVANCE_RAD) continue;
    finest ??= { stepHz, stepRad };
    slopeRadPerHz += stepRad / stepHz;
  }
  return { slopeRadPerHz, finest };
}

/** The stretches of `points`, as [first, last] places, that are too smooth for noise. */
function smoothRuns(residualRad: Float64Array, points: number[]): [number, number][] {
  const runs: [number, number][] = [];
  let [first, longest] = [0, 0];
  for (let k = 1; k <= points.length; k++) {
    if (k < points.length && Math.abs(wrapRad(residualRad[points[k]] - residualRad[points[k - 1]])) < SMOOTH_STEP_RAD)
      continue;
    runs.push([first, k - 1]);
    longest = Math.max(longest, k - 1 - first);
    first = k;
  }
  return runs.filter(([from, to]) => to - from >= Math.min(CONVINCING_RUN, longest / 2));
}

/**
 * Unwraps a phase that is roughly linear in frequency, on any rising grid. Each point takes the turn nearest to the
 * trend through the last smooth point, so corrupt points and noise do not move their neighbours.
 * NaN stays NaN. A point that `trusted` rejects is unwrapped but never steers.
 */
export function trackPhase(
  frequencyHz: Float64Array,
  wrappedRad: Float64Array,
  trusted?: (index: number) => boolean,
): PhaseTrack {
  const points: number[] = [];
  for (let i = 0; i < wrappedRad.length; i++)
    if (!Number.isNaN(wrappedRad[i]) && (trusted?.(i) ?? true)) points.push(i);
  if (trusted && points.length < MIN_STEPS_PER_SIZE) return trackPhase(frequencyHz, wrappedRad);

  const { slopeRadPerHz, finest } = findSlope(frequencyHz, wrappedRad, points);
  const residualRad = new Float64Array(wrappedRad.length);
  for (let i = 0; i < wrappedRad.length; i++) residualRad[i] = wrappedRad[i] - slopeRadPerHz * frequencyHz[i];

  const smooth: number[] = [];
  let slipHz: number | undefined;
  for (const [first, last] of smoothRuns(residualRad, points)) {
    const jumpRad = wrapRad(residualRad[points[first]] - residualRad[smooth[smooth.length - 1]]);
    const substantial = last - first >= Math.min(2 * CONVINCING_RUN, points.length / 4);
    if (Math.abs(jumpRad) > TURN_RAD / 4 && substantial) slipHz ??= frequencyHz[points[first]];
    for (let k = first; k <= last; k++) smooth.push(points[k]);
  }

  const phaseRad = new Float64Array(wrappedRad.length);
  let trendRad = residualRad[smooth[0]];
  for (let i = 0, next = 0; i < wrappedRad.length; i++) {
    const turnsRad = TURN_RAD * Math.round((trendRad - residualRad[i]) / TURN_RAD);
    phaseRad[i] = wrappedRad[i] + turnsRad;
    if (i !== smooth[next]) continue;
    trendRad = residualRad[i] + turnsRad;
    next++;
  }
  return { phaseRad, smooth, slopeRadPerHz, finest, slipHz };
}

export interface DcExtrapolation {
  phaseRad: number;
  /** How far curvature and noise may have moved it. Infinite with fewer than three points. */
  doubtRad: number;
  /** The points that it rests on. */
  points: number[];
}

/** Follows the group delay of the lowest octave back to 0 Hz, by a line through medians. */
export function extrapolateToDc(frequencyHz: Float64Array, track: PhaseTrack): DcExtrapolation {
  const { phaseRad, smooth, slopeRadPerHz } = track;
  let count = Math.min(smooth.length, Math.max(9, Math.ceil(smooth.length / 20)));
  while (count < smooth.length && frequencyHz[smooth[count]] <= 2 * frequencyHz[smooth[0]]) count++;
  const points = smooth.slice(0, count);
  const residualRad = (i: number): number => phaseRad[i] - slopeRadPerHz * frequencyHz[i];
  if (count < 3) return { phaseRad: residualRad(points[0]), doubtRad: Infinity, points };

  const [low, middle, high] = [0, 1, 2].map((third) => {
    const part = points.slice(Math.round((third * count) / 3), Math.round(((third + 1) * count) / 3));
    return { hz: median(part.map((i) => frequencyHz[i])), rad: median(part.map(residualRad)) };
  });
  const intercept = (a: typeof low, b: typeof low): number => a.rad - (a.hz * (b.rad - a.rad)) / (b.hz - a.hz);
  // Were the phase a parabola, its intercept would lie this far from the line's.
  const doubtRad =
    (Math.abs(intercept(middle, high) - intercept(low, middle)) * low.hz * high.hz) / (middle.hz * (high.hz - low.hz));
  return { phaseRad: intercept(low, high), doubtRad, points };
}

/** Adds the whole number of turns that comes nearest to `offsetRad`. */
export function addTurns(phaseRad: Float64Array, offsetRad: number): void {
  const turnsRad = offsetRad - wrapRad(offsetRad);
  for (let i = 0; i < phaseRad.length; i++) phaseRad[i] += turnsRad;
}
