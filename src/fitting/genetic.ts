import { seededRandom, type Random } from '../random.js';
import { EPS0_F_PER_M } from '../rf/constants.js';
import { dot } from './least-squares.js';
import { extent, residuals, thinned, type Problem } from './problem.js';
import type { DebyeModel, DebyeTerm } from './types.js';

const POPULATION = 200;
const GENERATIONS_PER_TERM = 200;
const ELITE = 4;
const TOURNAMENT = 2;
const MUTATION_CHANCE = 0.1;
const FITNESS_POINTS = 128;

/** ε∞, σ, then Δε and ln τ of each term, slowest first. */
type Genes = number[];

interface Individual {
  genes: Genes;
  cost: number;
}

/** The lowest and highest value of each gene, from the data alone. Every individual within them is passive. */
function geneRanges({ omega, epsReal, epsImag, minLogTau, maxLogTau }: Problem, terms: number): [number, number][] {
  const real = extent(epsReal);
  const mostLoss = Math.max(0, extent(epsImag).max);
  // A term's ε″ peaks at Δε/2, and one beyond the band shows only its flank.
  const mostDeltaEps = real.max - real.min + 10 * mostLoss;
  const ranges: [number, number][] = [
    [Math.max(1, real.min - mostDeltaEps), Math.max(1, real.max)],
    [0, 2 * mostLoss * extent(omega).min * EPS0_F_PER_M],
  ];
  for (let term = 0; term < terms; term++) ranges.push([0, mostDeltaEps], [minLogTau, maxLogTau]);
  return ranges;
}

function decode(genes: Genes): DebyeModel {
  const terms: DebyeTerm[] = [];
  for (let i = 2; i < genes.length; i += 2) terms.push({ deltaEps: genes[i], tauS: Math.exp(genes[i + 1]) });
  return { epsInf: genes[0], sigmaSPerM: genes[1], terms };
}

/** In place. With terms in one order, two parents mean the same term by the same gene. */
function sortTerms(genes: Genes): void {
  for (let next = 4; next < genes.length; next += 2) {
    for (let i = next; i > 2 && genes[i + 1] > genes[i - 1]; i -= 2) {
      genes.splice(i - 2, 4, genes[i], genes[i + 1], genes[i - 2], genes[i - 1]);
    }
  }
}

/** The population is sorted, so the lowest index wins the tournament. */
function select(population: Individual[], random: Random): Genes {
  let winner = population.length;
  for (let i = 0; i < TOURNAMENT; i++) winner = Math.min(winner, Math.floor(random.uniform() * population.length));
  return population[winner].genes;
}

/**
 * The valley of Δ is long and narrow, so one blend factor serves all genes: the child stays on the line through its
 * parents. A mutation's size follows their distance, and so shrinks as the population converges.
 */
function breed(mother: Genes, father: Genes, random: Random): Genes {
  const blend = 3 * random.uniform() - 1;
  return mother.map((gene, i) => {
    const mutation = random.uniform() < MUTATION_CHANCE ? random.gaussian() : 0;
    return gene + (blend + mutation) * (father[i] - gene);
  });
}

/** A real-coded genetic algorithm over all parameters. It uses no gradient and no linear solve. */
export function fitGenetically(problem: Problem, terms: number, seed: number): DebyeModel {
  const random = seededRandom(seed, 'genetic');
  const sample = thinned(problem, FITNESS_POINTS);
  const ranges = geneRanges(sample, terms);
  const rows = new Float64Array(sample.weights.length);
  const born = (raw: Genes): Individual => {
    const genes = raw.map((gene, i) => Math.min(ranges[i][1], Math.max(ranges[i][0], gene)));
    sortTerms(genes);
    residuals(sample, decode(genes), rows);
    return { genes, cost: dot(rows, rows) };
  };
  const fittestFirst = (a: Individual, b: Individual): number => a.cost - b.cost;

  let population = Array.from({ length: POPULATION }, () =>
    born(ranges.map(([low, high]) => low + random.uniform() * (high - low))),
  ).sort(fittestFirst);
  for (let generation = 0; generation < GENERATIONS_PER_TERM * terms; generation++) {
    const next = population.slice(0, ELITE);
    while (next.length < POPULATION) {
      next.push(born(breed(select(population, random), select(population, random), random)));
    }
    population = next.sort(fittestFirst);
  }
  return decode(population[0].genes);
}
