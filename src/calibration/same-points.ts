// Which points of two sweeps are the same frequency, given that files round their frequencies.

/** What seven digits leave. Frequencies this close are the same, whatever their files look like. */
export const SAME_FREQUENCY = 1e-6;
/** A last digit that is coarser than these shares, of the step and of the frequency, shows a round sweep, not rounding. */
const MAX_UNIT = { ofStep: 0.1, ofFrequency: 0.01 };
/** No writer rounds more coarsely than both of these: three decimals of a gigahertz, and five digits. */
const COARSEST = { hz: 1e6, share: 1e-4 };

/** Rounding makes even steps waver by the last digit. Where they are even and never do, the sweep itself is round. */
function isRoundSweep(frequencyHz: Float64Array, unitsHz: Float64Array): boolean {
  let even = 0;
  for (let i = 2; i < frequencyHz.length; i++) {
    const changeHz = Math.abs(frequencyHz[i] - 2 * frequencyHz[i - 1] + frequencyHz[i - 2]);
    if (changeHz <= 1e-12 * frequencyHz[i]) even++;
    else if (changeHz < 2 * unitsHz[i]) return false;
  }
  return even > frequencyHz.length / 2;
}

/** The unit of the last digit at each point, for a fixed number of digits or of decimals; 0 where it is not rounding. */
function roundingUnitsHz(frequencyHz: Float64Array): Float64Array {
  let [digits, lastPlace] = [1, Infinity];
  const places = frequencyHz.map((hz) => {
    const [mantissa, exponent] = hz.toExponential(12).split('e');
    const shown = mantissa.replace('.', '').replace(/0+$/, '').length;
    digits = Math.max(digits, shown);
    if (shown > 0) lastPlace = Math.min(lastPlace, Number(exponent) - shown + 1);
    return Number(exponent);
  });
  const unitsHz = frequencyHz.map((hz, i) => {
    const unitHz = 10 ** Math.max(lastPlace, places[i] - digits + 1);
    const stepHz = Math.min(hz - (frequencyHz[i - 1] ?? -Infinity), (frequencyHz[i + 1] ?? Infinity) - hz);
    const coarsestHz = Math.max(COARSEST.hz, COARSEST.share * hz);
    return unitHz <= Math.min(MAX_UNIT.ofStep * stepHz, MAX_UNIT.ofFrequency * hz, coarsestHz) ? unitHz : 0;
  });
  return isRoundSweep(frequencyHz, unitsHz) ? unitsHz.fill(0) : unitsHz;
}

const isNear = (hz: number, otherHz: number, unitHz = 0): boolean =>
  Math.abs(hz - otherHz) <= SAME_FREQUENCY * otherHz + unitHz / 2;

/** Whether two grids agree to seven digits, which needs no look at how they were rounded. */
export function isPlainlySame(some: Float64Array, grid: Float64Array): boolean {
  if (some === grid) return true;
  if (some.length !== grid.length) return false;
  for (let i = 0; i < some.length; i++) if (!isNear(some[i], grid[i])) return false;
  return true;
}

/** For each of some rising frequencies, its place on a grid, or −1 if it has none. */
export function placesOnGrid(some: Float64Array, grid: Float64Array): number[] {
  if (isPlainlySame(some, grid)) return [...grid.keys()];
  const [own, ofGrid] = [roundingUnitsHz(some), roundingUnitsHz(grid)];
  let [place, taken] = [0, -1];
  return Array.from(some, (hz, i) => {
    while (Math.abs(grid[place + 1] - hz) < Math.abs(grid[place] - hz)) place++;
    if (place === taken || !isNear(hz, grid[place], Math.max(own[i], ofGrid[place]))) return -1;
    return (taken = place);
  });
}

/** A grid, with each frequency as the least rounded of the sweeps gives it. */
export function leastRounded(grid: Float64Array, others: Float64Array[]): Float64Array {
  const digitsOf = (hz: number): number => Number(hz.toPrecision(13)).toExponential().indexOf('e');
  let best = grid;
  for (const other of others.filter((each) => !isPlainlySame(each, grid)))
    placesOnGrid(other, grid).forEach((place, i) => {
      if (place < 0 || isNear(other[i], best[place]) || digitsOf(other[i]) <= digitsOf(best[place])) return;
      if (best === grid) best = grid.slice();
      best[place] = other[i];
    });
  return best;
}
