import { InputError } from '../base/errors.js';
import { formatFrequency, formatNumber, formatPercent } from '../text/display.js';
import { finding, type Finding, type Warning } from '../base/findings/findings.js';
import { abs, at, complexArray, powerAt, put, sub, type ComplexArray } from '../math/complex.js';
import { quantile } from '../math/statistics.js';
import { referTo } from './network-parameters.js';
import { bandStarts, referenceAt, type Network } from './network.js';

/** Frequencies closer than this fraction differ only by the rounding of their text. */
const SAME_FREQUENCY = 1e-13;

/** −25 dB. Lost from a line, it is 0.013 dB: three times what a connection repeats to. */
const MAX_POWER_LEFT_OUT = 0.003;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Takes, from each of `points` blocks of `stride` values, those at `offsets`. */
function gather(array: ComplexArray, stride: number, points: number[], offsets: number[]): ComplexArray {
  const gathered = complexArray(points.length * offsets.length);
  let next = 0;
  for (const point of points) {
    for (const offset of offsets) {
      gathered.re[next] = array.re[point * stride + offset];
      gathered.im[next++] = array.im[point * stride + offset];
    }
  }
  return gathered;
}

function subset(network: Network, points: number[], ports: number[]): Network {
  const { referenceOhmsByPoint: byPoint, portModes } = network;
  const cells = ports.flatMap((row) => ports.map((column) => row * network.ports + column));
  return {
    ...network,
    ports: ports.length,
    frequencyHz: Float64Array.from(points, (point) => network.frequencyHz[point]),
    s: gather(network.s, network.ports ** 2, points, cells),
    referenceOhms: ports.map((port) => referenceAt(network, points[0], port)),
    referenceOhmsByPoint: byPoint && gather(byPoint, network.ports, points, ports),
    portModes: portModes && ports.map((port) => portModes[port]),
  };
}

/** The network seen at `ports`, which count from 1, with each other port ended in its reference impedance. */
export function selectPorts(network: Network, ports: readonly number[], source: string): Network {
  const missing = ports.find((port) => !Number.isInteger(port) || port < 1 || port > network.ports);
  if (missing !== undefined) {
    const held = network.ports === 1 ? 'one port' : `ports 1 to ${network.ports}`;
    throw new InputError(`${source} has ${held}, so there is no port ${missing}.`);
  }
  if (new Set(ports).size < ports.length) throw new InputError(`${source}: choose different ports, such as 1,2.`);
  const indices = ports.map((port) => port - 1);
  if (ports.length === network.ports && indices.every((port, index) => port === index)) return network;
  // Noise parameters describe the whole two-port, driven from port 1.
  return { ...subset(network, upTo(network.frequencyHz.length), indices), noise: [] };
}

/** Power that goes from the chosen ports to the others looks like loss. They count from 1, and the network has them. */
export function powerLeftOut(network: Network, chosen: readonly number[], source: string): Finding[] {
  const { ports, frequencyHz, s } = network;
  const others = upTo(ports).filter((port) => !chosen.includes(port + 1));
  if (others.length === 0) return [];
  const shares = frequencyHz.map((_, point) =>
    Math.max(
      ...chosen.map((column) =>
        others.reduce((sum, row) => sum + powerAt(s, (point * ports + row) * ports + column - 1), 0),
      ),
    ),
  );
  // A few points at a resonance do not count.
  const share = quantile(shares, 0.9);
  if (!(share > MAX_POWER_LEFT_OUT)) return [];
  const message =
    `${source}: ${formatPercent(share)} or more of the power goes to ports other than ${chosen.join(', ')} ` +
    'at a tenth of the points, and counts as loss. If this is a differential pair, analyse all four of its ports.';
  return [finding('ports-left-out', message)];
}

function largestDifference({ s, ports }: Network, first: number, second: number): number {
  const cells = ports * ports;
  const differenceAt = (cell: number): number => abs(sub(at(s, first * cells + cell), at(s, second * cells + cell)));
  return upTo(cells).reduce((largest, cell) => Math.max(largest, differenceAt(cell)), 0);
}

function describeRepeats(repeatedHz: number[], difference: number): string {
  const distinct = [...new Set(repeatedHz)];
  const named = distinct.slice(0, 3).map((frequencyHz) => formatFrequency(frequencyHz, 7));
  const others = distinct.length > 3 ? ` and ${distinct.length - 3} more` : '';
  return (
    ` Of the rows that repeat ${named.join(', ')}${others}, the first was kept;` +
    ` they differ by up to ${formatNumber(difference, 2)} in S.`
  );
}

/** Sorts the rows by frequency and keeps the first of each repeat, with a warning that says so. */
export function withRisingFrequency(network: Network, source: string): Network {
  const { frequencyHz } = network;
  const bands = bandStarts(frequencyHz).length;
  if (bands === 1) return network;
  const kept: number[] = [];
  const repeatedHz: number[] = [];
  let difference = 0;
  for (const point of upTo(frequencyHz.length).sort((a, b) => frequencyHz[a] - frequencyHz[b])) {
    const last = kept.at(-1);
    if (last === undefined || frequencyHz[point] > frequencyHz[last] * (1 + SAME_FREQUENCY)) {
      kept.push(point);
      continue;
    }
    repeatedHz.push(frequencyHz[last]);
    difference = Math.max(difference, largestDifference(network, last, point));
  }
  const warning: Warning = finding(
    'bands-merged',
    `${source}: frequency repeats or falls ${bands === 2 ? 'once' : `${bands - 1} times`}, so its ` +
      `${frequencyHz.length} rows were sorted into one sweep of ${kept.length} points.` +
      (repeatedHz.length > 0 ? describeRepeats(repeatedHz, difference) : ''),
  );
  return { ...subset(network, kept, upTo(network.ports)), warnings: [...network.warnings, warning] };
}

function hasOneRealReference({ referenceOhms, referenceOhmsByPoint: byPoint }: Network): boolean {
  const ohms = referenceOhms[0].re;
  if (byPoint) return byPoint.re.every((re, index) => re === ohms && byPoint.im[index] === 0);
  return referenceOhms.every(({ re, im }) => re === ohms && im === 0);
}

/** A network with one real reference, whatever its value, is left alone. Any other is renormalised to 50 Ω. */
export function withOneReference(network: Network, source: string): Network {
  if (hasOneRealReference(network)) return network;
  const ohms = 50;
  const ports = upTo(network.ports);
  const s = complexArray(network.s.re.length);
  network.frequencyHz.forEach((frequencyHz, point) => {
    const first = point * ports.length ** 2;
    const matrix = ports.map((row) => ports.map((column) => at(network.s, first + row * ports.length + column)));
    const references = ports.map((port) => referenceAt(network, point, port));
    const values = referTo(matrix, references, ohms).flat();
    if (!values.every((value) => Number.isFinite(abs(value)))) {
      throw new InputError(
        `${source} cannot be renormalised to 50 Ω at ${formatFrequency(frequencyHz)}. Export it at 50 Ω.`,
      );
    }
    values.forEach((value, cell) => put(s, first + cell, value));
  });
  const warning: Warning = finding(
    'renormalised',
    `${source}: its references are complex, or differ by port or frequency, so it was renormalised to 50 Ω.`,
  );
  return {
    ...network,
    s,
    referenceOhms: ports.map(() => ({ re: ohms, im: 0 })),
    referenceOhmsByPoint: undefined,
    noise: [],
    warnings: [...network.warnings, warning],
  };
}
