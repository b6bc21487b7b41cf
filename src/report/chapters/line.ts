import { formatFrequency, formatLength, formatNumber } from '../../text/display.js';
import { isPair, shapeName } from '../../lines/cross-section.js';
import { pairRows } from '../../material/pair-text.js';
import type { MaterialResult, PairFacts } from '../../material/types.js';
import { decibelsOf } from '../../math/complex.js';
import { scaled } from '../../math/vectors.js';
import type { ImpedanceProfile } from '../../rf/tdr.js';
import type { TwoPort } from '../../rf/two-port.js';
import type { Block, Facts } from '../document/document.js';
import { againstFrequency, idOf, mapValues, type FullBlock, type FullFigure } from '../document/figure.js';
import { fixed } from '../document/numbers.js';
import type { ReportBoard } from '../document/types.js';

function networkFigures(id: string, { frequencyHz, s11, s21, s12, s22 }: TwoPort): FullFigure[] {
  const frequency = againstFrequency(frequencyHz, 'linear');
  return [
    {
      id: `${id}-return-loss`,
      title: 'Return loss',
      caption: 'Higher is better. After TRL it is relative to the impedance of the kit’s lines.',
      ...frequency,
      yAxis: { label: 'Return loss', unit: 'dB' },
      curves: [
        { label: 'Port 1', colour: 'blue', style: 'line', y: scaled(decibelsOf(s11), -1) },
        { label: 'Port 2', colour: 'orange', style: 'line', y: scaled(decibelsOf(s22), -1) },
      ],
    },
    {
      id: `${id}-transmission`,
      title: 'Transmission as measured',
      caption: 'Mismatch included. The two directions of a passive line agree.',
      ...frequency,
      yAxis: { label: 'Magnitude', unit: 'dB' },
      curves: [
        { label: 'S21', colour: 'blue', style: 'line', y: decibelsOf(s21) },
        { label: 'S12', colour: 'orange', style: 'dashed', y: decibelsOf(s12) },
      ],
    },
  ];
}

function tdrFigure(id: string, { timeS, ohms }: ImpedanceProfile, result?: MaterialResult): FullFigure {
  const geometryOhms = result?.impedance.geometryOhms;
  return {
    id: `${id}-tdr`,
    title: 'TDR impedance profile',
    caption: 'From the coaxial plane at port 1, so it includes the launch. Loss makes a uniform line seem to rise.',
    x: mapValues(timeS, (value) => value * 1e9),
    xAxis: { label: 'Time there and back', unit: 'ns', kind: 'other' },
    yAxis: { label: 'Impedance', unit: 'Ω' },
    curves: [{ label: 'Impedance', colour: 'blue', style: 'line', y: ohms }],
    guides: geometryOhms ? [{ axis: 'y', value: geometryOhms, label: 'calculated' }] : [],
  };
}

function foilName({ foil, rzM, roughness }: MaterialResult['settings']): string | undefined {
  if (rzM !== undefined) return `Rz ${formatNumber(rzM * 1e6)} µm`;
  return foil ?? (roughness ? undefined : 'Not stated; taken as smooth');
}

function conversionFigure(id: string, { frequencyHz }: MaterialResult, { modeConversionDb }: PairFacts): FullFigure {
  return {
    id: `${id}-mode-conversion`,
    title: 'Mode conversion',
    caption:
      'Common mode out for differential mode in, on the longest pair. Lower is better. It is not counted as loss.',
    ...againstFrequency(frequencyHz, 'linear'),
    yAxis: { label: 'Magnitude', unit: 'dB' },
    curves: [{ label: 'Scd21', colour: 'blue', style: 'line', y: modeConversionDb }],
  };
}

function lineFacts(result: MaterialResult): Facts {
  const { settings, lengthM, impedance, higherModeHz, conductorKappa } = result;
  const ohms = result.pair || isPair(settings.crossSection) ? ' Ω differential, at 1 GHz' : ' Ω at 1 GHz';
  const { conductivitySPerM, roughness, crossSection } = settings;
  const huray =
    roughness && `Huray, radius ${formatNumber(roughness.radiusM * 1e6)} µm, ratio ${roughness.surfaceRatio}`;
  const rows: [string, string | false | undefined][] = [
    [
      'Structure',
      crossSection ? shapeName(crossSection).replace(/^./, (first) => first.toUpperCase()) : 'No cross-section given',
    ],
    ['Length', formatLength(lengthM)],
    [
      'Conductivity',
      crossSection && conductivitySPerM !== undefined && `${formatNumber(conductivitySPerM / 1e6)} MS/m`,
    ],
    ['Foil', foilName(settings)],
    ['Roughness', huray],
    ['Finish', settings.finish],
    ['Conductor κ, estimated', conductorKappa !== null && formatNumber(conductorKappa, 3)],
    ['Calculated impedance', impedance.geometryOhms !== null && fixed(impedance.geometryOhms, 1, ohms)],
    ['Measured impedance', impedance.measuredOhms !== null && fixed(impedance.measuredOhms, 1, ohms)],
    ...pairRows(result),
    ['First higher mode', higherModeHz !== null && formatFrequency(higherModeHz, 3)],
  ];
  return { rows: rows.flatMap(([label, value]) => (value ? [[label, value]] : [])) };
}

function geometryBlock(result: MaterialResult): Block {
  const { crossSection } = result.settings;
  const facts = lineFacts(result);
  return crossSection ? { kind: 'cross-section', crossSection, facts } : { kind: 'facts', groups: [facts] };
}

/** A board as a transmission line: its match, impedance and cross-section. */
export function lineBlocks({ name, network, tdr, result }: ReportBoard): FullBlock[] {
  const id = idOf('board', name);
  const figures = [
    ...(network ? networkFigures(id, network) : []),
    ...(tdr ? [tdrFigure(id, tdr, result)] : []),
    ...(result?.pair ? [conversionFigure(id, result, result.pair)] : []),
  ];
  const blocks: FullBlock[] = figures.length > 0 ? [{ kind: 'figures', figures }] : [];
  return result ? [...blocks, geometryBlock(result)] : blocks;
}
