import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { linkpath } from '../../support/cli.js';
import { dataPath, dataRows, describeWithData } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';
import { describeWithSkrf, runSkrf } from '../../support/skrf.js';
import { characterizeMicrostripPair, characterizePaperBoard, characterizeStriplinePair } from '../fitting/results.js';
import { QUCS_PAIR, qucsMode } from '../lines/qucs-pair.js';
import { interpolate } from './parsers.js';

// Each mode's γ and impedance come from its ABCD matrix. A pair's ports are put in scikit-rf's order first.
const READ = `
net = skrf.Network(given['path'])
answer = {'f': net.f, 'gain': np.linalg.svd(net.s, compute_uv=False).max(), 'reciprocal': bool(net.is_reciprocal()),
          'dc': abs(net.s[0, 1, 0]), 'modes': []}
if net.nports == 4:
    net.renumber([1, 2], [2, 1])
    net.se2gmm(p=2)
for first in range(0, net.nports, 2):
    a = skrf.s2a(net.s[1:, first:first + 2, first:first + 2], net.z0[1:, first:first + 2])
    ohms = np.sqrt(a[:, 0, 1] / a[:, 1, 0])
    wave = a[:, 0, 0] + a[:, 0, 1] / ohms
    answer['modes'].append({'alpha': np.log(abs(wave)) / given['lengthM'], 'ohms': ohms.real,
                            'beta': np.unwrap(np.angle(wave)) / given['lengthM']})
`;

/** Every line that is read must be passive, reciprocal, and evenly spaced from DC. */
async function exportedLine(result, lengthM, ...flags) {
  const words = ['export', result, '--to', 'touchstone', '--length', `${lengthM}m`, '--out', scratchFolder()];
  const run = await linkpath([...words, '--json', ...flags]);
  expect(run.code, run.stderr).toBe(0);
  const { f, gain, reciprocal, dc, modes } = runSkrf(READ, { path: run.json().files[0], lengthM });
  expect(gain).toBeLessThan(1 + 1e-12);
  expect(reciprocal).toBe(true);
  expect(Math.max(...f.map((hz, i) => Math.abs(hz - i * f[1])))).toBeLessThan(1);
  const along = (values) => {
    const points = values.map((value, i) => [f[i + 1], value]);
    return (hz) => interpolate(points, hz);
  };
  return {
    dc,
    codes: run.json().warnings.map(({ code }) => code),
    modes: modes.map(({ alpha, beta, ohms }) => ({ alpha: along(alpha), beta: along(beta), ohms: along(ohms) })),
  };
}

/** `rows` start with frequency, α and β. */
function worstErrors(mode, rows) {
  const worst = (part, column) => Math.max(...rows.map((row) => Math.abs(mode[part](row[0]) / row[column] - 1)));
  return { alpha: worst('alpha', 1), beta: worst('beta', 2) };
}

/** 120 mm of Qucs's pair, matched in both modes. Port 1 leads to 2, and 3 to 4. */
function pairWithoutSlip() {
  const [odd, even] = ['odd', 'even'].map(qucsMode);
  const passed = ({ alpha, beta }) => [Math.cos, Math.sin].map((part) => Math.exp(-0.12 * alpha) * part(-0.12 * beta));
  const points = odd.map((point, i) => {
    const [own, across] = [1, -1].map((sign) => passed(even[i]).map((part, k) => (part + sign * passed(point)[k]) / 2));
    const none = [0, 0];
    const matrix = [
      [none, own, none, across],
      [own, none, across, none],
      [none, across, none, own],
      [across, none, own, none],
    ];
    return `${point.hz} ${matrix.map((row) => row.flat().join(' ')).join('\n')}\n`;
  });
  const path = join(scratchFolder(), 'pair.s4p');
  writeFileSync(path, `# Hz S RI R 50\n${points.join('')}`);
  return path;
}

async function characterizeCoupledMicrostrip(flags = [], path = dataPath('diff-microstrip-simulated/pair_120mm.s4p')) {
  const out = scratchFolder();
  const run = await linkpath(['characterize', path, '--length', '120mm', '--terms', 'auto', '--out', out, ...flags]);
  expect(run.code, run.stderr).toBe(0);
  return join(out, 'result.json');
}

const inBand = (rows) => rows.filter(([f]) => f >= 1e9 && f <= 9e9);
const trueMode = (file) => inBand(dataRows('diff-microstrip-simulated', file));

describeWithSkrf('the Touchstone export, read by scikit-rf', () =>
  describeWithData('from measured files', () => {
    it("is the true line of the paper's board at any length", async () => {
      const result = await characterizePaperBoard('physical');
      const rows = dataRows('paper-board/physical/true-material.csv').map(([f, , , alpha, beta]) => [f, alpha, beta]);
      for (const lengthM of [0.001, 0.254, 2]) {
        const { modes, dc, codes } = await exportedLine(result, lengthM);
        const errors = worstErrors(modes[0], rows);
        expect(errors.alpha).toBeLessThan(3e-4);
        expect(errors.beta).toBeLessThan(2e-5);
        expect(modes[0].ohms(1e9)).toBeCloseTo(49, 0);
        expect(dc).toBeCloseTo(100 / (100 + lengthM / (5.8e7 * 0.32e-3 * 0.03e-3)), 9);
        expect(codes).toEqual([]);
      }
    });

    it.each([
      ['no cross-section and rough foil', characterizeStriplinePair, ['--rz', '2um']],
      ['microstrip', characterizeMicrostripPair, []],
    ])('keeps the measured loss and delay with %s, at the given impedance', async (_name, characterize, flags) => {
      const path = await characterize('--terms', 'auto', ...flags);
      const result = JSON.parse(readFileSync(path, 'utf8'));
      const [line] = (await exportedLine(path, 0.5, '--impedance', '42')).modes;
      const worst = (part, series) =>
        result.lengthM *
        Math.max(...result.frequencyHz.map((f, i) => (result.flags[i] ? 0 : Math.abs(line[part](f) - series[i]) || 0)));
      expect(worst('alpha', result.alphaNpPerM) * 8.686).toBeCloseTo(result.modelError.maxDb, 2);
      expect(worst('beta', result.betaRadPerM) * 57.296).toBeCloseTo(result.modelError.maxDeg, 1);
      expect(line.ohms(1e9)).toBeCloseTo(42, 2);
    });

    it("gives a pair both modes from its cross-section, as another program's model has them", async () => {
      // Qucs leaves the copper's thickness out of εeff unless the gap is over 20 times as wide, which it is not here.
      const section = '--microstrip --width 1.76mm --pair-gap 1mm --height 1.51mm --thickness 1um --mask none';
      const result = await characterizeCoupledMicrostrip(
        [...section.split(' '), '--pairs', '1,3:2,4'],
        pairWithoutSlip(),
      );
      const { modes, codes } = await exportedLine(result, 0.3);
      const [odd, even] = ['odd', 'even'].map((mode, i) =>
        worstErrors(modes[i], inBand(qucsMode(mode).map(({ hz, alpha, beta }) => [hz, alpha, beta]))),
      );
      expect(odd.beta).toBeLessThan(0.01);
      expect(even.beta).toBeLessThan(0.01);
      const { dk, frequencyHz } = JSON.parse(readFileSync(result, 'utf8'));
      expect(Math.abs(dk[frequencyHz.indexOf(1e9)] / QUCS_PAIR.dk - 1)).toBeLessThan(0.01);
      expect(modes[1].ohms(1e9)).toBeGreaterThan((1.3 * modes[0].ohms(1e9)) / 4);
      expect(codes).not.toContain('export-uncoupled-pair');
    });

    it('gives a stripline pair its true differential mode, with the foil in it', async () => {
      const out = scratchFolder();
      await linkpath([
        ...['characterize', '--out', out, '--terms', 'auto', '--huray', '0.15um,3', '--to', '20GHz'],
        ...[50, 200].flatMap((mm) => ['--line', `${dataPath(`coupons/pair-85/line-${mm}mm.s4p`)}=${mm}mm`]),
        ...'--width 165um --top-width 147um --thickness 17um --height 120um --spacing 287um --pair-gap 150um'.split(
          ' ',
        ),
      ]);
      const [differential] = (await exportedLine(join(out, 'result.json'), 0.4)).modes;
      const errors = worstErrors(
        differential,
        dataRows('coupons/pair-85/truth.csv').filter(([f]) => f >= 1e9 && f <= 19e9),
      );
      expect(errors.alpha).toBeLessThan(0.02);
      expect(errors.beta).toBeLessThan(1e-3);
      expect(differential.ohms(10e9) / (2 * 42.33)).toBeCloseTo(1, 1.4);
    });

    it('writes a pair of unknown cross-section uncoupled, and says so', async () => {
      const { modes, codes } = await exportedLine(await characterizeCoupledMicrostrip(), 0.3, '--impedance', '90');
      expect(worstErrors(modes[0], trueMode('reference.csv')).beta).toBeLessThan(0.01);
      expect(modes[0].ohms(1e9)).toBeCloseTo(90, 2);
      expect(modes[1].ohms(1e9)).toBeCloseTo(90 / 4, 2);
      expect(codes).toContain('export-uncoupled-pair');
    });
  }),
);
