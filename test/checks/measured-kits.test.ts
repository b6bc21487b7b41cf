import { expect, it } from 'vitest';
import { judgeStandard } from '../../src/checks/judge-standard.js';
import { readOnePort, readTwoPort } from '../../src/formats/network-file.js';
import { dataPath, describeWithData } from '../support/needs.js';

const millimetres = (lengths, nameOf) => lengths.map((mm) => [nameOf(mm), mm / 1e3]);
const decimal = (mm) => mm.toFixed(1).replace('.', '_');

const MEASURED_KITS = {
  'trl-fr4-microstrip-multiline': {
    toHz: 14e9,
    reflect: ['short_0_0mm.s2p'],
    switchTerms: ['Gamma_21.s1p', 'Gamma_12.s1p'],
    files: millimetres([0, 50, 15, 10, 2.5], (mm) => `line_${decimal(mm)}mm.s2p`),
  },
  'trl-megtron7-microstrip-150ghz': {
    toHz: 150e9,
    reflect: ['short2__0_0mm.s2p'],
    files: millimetres([0, 0.5, 1, 1.5, 2, 3, 5, 6.5], (mm) => `line_50__${decimal(mm)}mm.s2p`),
  },
  'trl-onwafer-cpw-raw': {
    toHz: 150e9,
    reflect: ['MPI_short.s2p'],
    switchTerms: ['VNA_switch_term.s2p'],
    files: millimetres([0.2, 5.25, 3.5, 1.8, 0.9, 0.45], (mm) => `MPI_line_${String(mm * 1000).padStart(4, '0')}u.s2p`),
  },
  'trl-microstrip-single-line': {
    toHz: 14e9,
    type: 'open',
    reflect: ['open_A.s1p', 'open_B.s1p'],
    switchTerms: ['sw_forward.s1p', 'sw_reverse.s1p'],
    files: [
      ['thru.s2p', 0],
      ['line_15mm.s2p', 0.015],
    ],
  },
  'trl-fr4-microstrip-100-200': {
    toHz: 10e9,
    reflect: ['P1-MSL_Short_50.s1p', 'P2-MSL_Short_50.s1p'],
    files: millimetres([100, 200], (mm) => `P1-MSL_Thru_${mm}-P2.s2p`),
  },
};

function loadKit(name) {
  const { toHz, type = 'short', reflect, switchTerms, files } = MEASURED_KITS[name];
  const twoPort = (file) => readTwoPort(dataPath(name, file));
  const pair = ([first, second], names) =>
    second
      ? [first, second].map((file) => readOnePort(dataPath(name, file)).s11)
      : names.map((each) => twoPort(first)[each]);
  const sweeps = files.map(([file]) => twoPort(file));
  const { frequencyHz } = sweeps[0];
  const none = { re: new Float64Array(frequencyHz.length), im: new Float64Array(frequencyHz.length) };
  const [s11, s22] = pair(reflect, ['s11', 's22']);
  const reflectSweep = reflect.length === 1 ? twoPort(reflect[0]) : { frequencyHz, s11, s22, s21: none, s12: none };
  const [forward, reverse] = switchTerms ? pair(switchTerms, ['s21', 's12']) : [];
  const [thru, ...lines] = files.map(([label, lengthM]) => ({ label, lengthM }));
  const known = {
    kit: { thru, reflect: { label: 'REFLECT', type }, lines },
    bandEdgesHz: [frequencyHz[0], toHz],
    correction: forward ? { switchTerms: { frequencyHz, forward, reverse } } : {},
  };

  /** `order` says which sweep is connected for the thru and for each line. */
  const firstFinding = (order) => {
    const [first, ...rest] = order.map((index) => sweeps[index]);
    const accepted = new Map();
    for (const [expected, sweep] of [
      ['thru', first],
      ['reflect', reflectSweep],
      ...rest.map((each, i) => [`line-${i + 1}`, each]),
    ]) {
      const [finding] = judgeStandard({ ...known, expected, sweeps: [sweep], accepted, atFirstTier: false });
      if (finding) return finding;
      accepted.set(expected, [sweep]);
    }
    return undefined;
  };
  return { firstFinding, order: [...sweeps.keys()] };
}

describeWithData('on measured kits', () => {
  it.each(Object.keys(MEASURED_KITS))('%s, connected correctly, raises no alarm', (name) => {
    const { firstFinding, order } = loadKit(name);
    expect(firstFinding(order)).toBeUndefined();
  });

  it.each(Object.keys(MEASURED_KITS))('%s is caught with any two of its thru and lines swapped', (name) => {
    const { firstFinding, order } = loadKit(name);
    const swaps = order.flatMap((a) => order.slice(a + 1).map((b) => order.with(a, b).with(b, a)));
    expect(swaps.filter((swapped) => !firstFinding(swapped))).toEqual([]);
  });
});
