import { inspect } from 'node:util';
import { InputError } from '../../src/base/errors.js';
import type { DebyeModel } from '../../src/fitting/types.js';
import type { CrossSection, Roughness } from '../../src/lines/types.js';
import { COPPER_CONDUCTIVITY_S_PER_M } from '../../src/base/constants.js';
import { requireChoice } from '../../src/text/require-option.js';

/** A Debye model, or a wideband (Djordjevic-Sarkar) one. */
export type Laminate = DebyeModel | { dkAt1GHz: number; dfAt1GHz: number };

/** The size of each effect. Those that grow with frequency are given at `REFERENCE_HZ`. */
export interface BenchSettings {
  /** Magnitude of the leak from source to receiver, at each port. */
  directivity: number;
  /** Magnitude of the reflection of a driving port. */
  portMatch: number;
  /** Magnitude of the reflection of an idle port. */
  switchTerm: number;
  /** Of each cable, one way. */
  cableDelayS: number;
  /** Of each cable, one way. */
  cableLossDb: number;

  /** The shunt capacitance of each connector on a board. */
  launchCapacitanceF: number;
  /** The rms difference between one launch and the next. */
  launchSpreadF: number;
  /** From a launch to the centre of the thru. */
  launchLengthM: number;
  /** Rms and relative, from one board's trace to the next: each is etched a little differently. */
  impedanceSpread: number;
  /** Rms and relative, from one board to the next, as along a panel. */
  dkSpread: number;

  /** Rms on each part of a raw value, at 1 kHz IF bandwidth with no averaging. */
  noise: number;
  /** Rms, drawn for each connector at each connection. */
  connectionCapacitanceF: number;
  /** Rms, in series, drawn with the capacitance. */
  connectionResistanceOhms: number;
  /** Mean, drawn anew for each sweep. */
  looseCapacitanceF: number;
  /** Mean, in series, drawn with the capacitance. */
  looseResistanceOhms: number;
  /** How far each coaxial standard is from its definition, as a reflection. */
  coaxialResidual: number;
  /** The delay of the adapter that serves as the coaxial thru. The analyzer takes it to be flush. */
  coaxialAdapterS: number;
  /** How far behind the cable end the coaxial open and short lie, one way, unknown to the analyzer. */
  coaxialOffsetS: number;

  /** The steady change of the receivers' gain. */
  driftDbPerHour: number;
  /** The steady change of the receivers' phase. */
  driftDegPerHour: number;
  /** The error in gain just after the analyzer is switched on. */
  warmUpDb: number;
  /** The error in phase just after it is switched on. */
  warmUpDeg: number;
  /** In this time both fall to 1/e. */
  warmUpTimeConstantS: number;
  /** Scales the error of a ramp sweep. */
  rampError: number;

  /** Each path through a switch has 0.5 to 1.5 times these. */
  switchDelayS: number;
  /** The loss of a route through the switch. */
  switchLossDb: number;
  /** The shunt capacitance at each end of a route. */
  switchCapacitanceF: number;
  /** Rms, drawn each time a switch moves. */
  switchRepeatabilityF: number;
  /** Rms, in series, drawn each time a switch moves. */
  switchRepeatabilityOhms: number;

  /** The dielectric of every board. */
  laminate: Laminate;
  /** The trace on every board. */
  crossSection: CrossSection;
  /** Of the trace and its planes. */
  conductivitySPerM: number;
  /** `undefined` for smooth copper. */
  roughness: Roughness | undefined;
  /** What `connect asymmetric` connects: two 100 Ω resistors on a board, or a coaxial tee with a load and a 3 dB pad. */
  asymmetric: 'resistors' | 'tee';
  /** What `connect reflect` connects. */
  reflect: 'open' | 'short';
  /** The fringing capacitance of the open. */
  openCapacitanceF: number;
  /** The inductance of the short. */
  shortInductanceH: number;
  /** Of `line1`, `line2` and so on, beyond the thru. */
  lineLengthsM: number[];
  /** Of `board`, beyond the thru. */
  boardLengthM: number;
}

export const REFERENCE_HZ = 20e9;

/** The board is that of Zhang et al., IEEE EMC Symposium 2006. The rest are our own assumptions. */
const DEFAULTS: BenchSettings = {
  directivity: 0.05,
  portMatch: 0.12,
  switchTerm: 0.13,
  cableDelayS: 4e-9,
  cableLossDb: 1.5,
  launchCapacitanceF: 85e-15,
  launchSpreadF: 0,
  launchLengthM: 12.7e-3,
  impedanceSpread: 0,
  dkSpread: 0,
  noise: 2e-4,
  connectionCapacitanceF: 1e-15,
  connectionResistanceOhms: 0.01,
  looseCapacitanceF: 30e-15,
  looseResistanceOhms: 2,
  coaxialResidual: 10 ** (-45 / 20),
  coaxialAdapterS: 60e-12,
  coaxialOffsetS: 0,
  driftDbPerHour: 0.002,
  driftDegPerHour: 0.1,
  warmUpDb: 0.1,
  warmUpDeg: 2,
  warmUpTimeConstantS: 600,
  rampError: 1,
  switchDelayS: 1e-9,
  switchLossDb: 0.5,
  switchCapacitanceF: 10e-15,
  switchRepeatabilityF: 0.2e-15,
  switchRepeatabilityOhms: 0.005,
  laminate: {
    epsInf: 3.95,
    sigmaSPerM: 1.136e-3,
    terms: [
      { deltaEps: 0.131, tauS: 82.12e-12 },
      { deltaEps: 0.118, tauS: 5.712e-12 },
    ],
  },
  crossSection: { kind: 'stripline', widthM: 0.32e-3, thicknessM: 0.03e-3, spacingM: 0.75e-3 },
  conductivitySPerM: COPPER_CONDUCTIVITY_S_PER_M,
  roughness: undefined,
  asymmetric: 'resistors',
  reflect: 'open',
  openCapacitanceF: 10e-15,
  shortInductanceH: 10e-12,
  lineLengthsM: [65e-3, 14.1e-3, 3.06e-3],
  boardLengthM: 202.6e-3,
};

/** A set of defaults. On the `shop-floor` bench no two boards are alike, and connections repeat less well. */
export type BenchDefaults = 'lab' | 'shop-floor';

const BENCH_DEFAULTS: Record<BenchDefaults, BenchSettings> = {
  lab: DEFAULTS,
  'shop-floor': {
    ...DEFAULTS,
    launchSpreadF: 10e-15,
    impedanceSpread: 0.01,
    dkSpread: 0.003,
    connectionCapacitanceF: 3 * DEFAULTS.connectionCapacitanceF,
    connectionResistanceOhms: 3 * DEFAULTS.connectionResistanceOhms,
  },
};

/** An override that is `undefined` leaves the default. */
export function benchSettings(overrides: Partial<BenchSettings> = {}, defaults: BenchDefaults = 'lab'): BenchSettings {
  if (!Object.hasOwn(BENCH_DEFAULTS, defaults))
    throw new InputError(
      `The simulated bench has no defaults named ${JSON.stringify(defaults)}. Choose ${Object.keys(BENCH_DEFAULTS).join(' or ')}.`,
    );
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULTS, name))
      throw new InputError(`The simulated bench has no setting ${JSON.stringify(name)}.`);
    const usual: unknown = DEFAULTS[name as keyof BenchSettings];
    const fits = typeof usual === 'number' ? Number.isFinite(value) : typeof value === typeof (usual ?? {});
    if (!fits) throw new InputError(`The simulated bench's ${name} cannot be ${inspect(value)}.`);
  }
  requireChoice('reflect', overrides.reflect, ['open', 'short']);
  return { ...BENCH_DEFAULTS[defaults], ...Object.fromEntries(given) };
}
