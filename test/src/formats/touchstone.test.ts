import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseNetwork, readNetwork } from '../../../src/formats/network-file.js';
import { scratchFolder } from '../../support/scratch.js';
import { codesOf } from '../../support/warnings.js';
import { fileOf, matrixOf, outcomeOf, twoPortRows, VERSION_2 } from './network-samples.js';

const OPTIONS = '# GHz S RI R 50';
const ROWS = twoPortRows([1, 2, 3]);
const CLEAN = fileOf(OPTIONS, ROWS);
const contentOf = ({ ports, frequencyHz, s, referenceOhms, warnings }) => ({
  ports,
  frequencyHz,
  s,
  referenceOhms,
  warnings,
});
const near = (matrix) => matrix.map((row) => row.map((pair) => pair.map((value) => expect.closeTo(value, 12))));

describe('Touchstone as people save it', () => {
  const eachRow = (change) => fileOf(OPTIONS, ROWS.map(change));
  it.each([
    ['an indented option line', fileOf(' \t# GHz S RI R 50', ROWS)],
    ['a lower-case, unspaced option line', fileOf('#ghz s ri r50', ROWS)],
    ['a reordered option line', fileOf('# R 50.0 RI GHz S ! comment', ROWS)],
    ['an option line with defaults left out', fileOf('# RI', ROWS)],
    ['the option line twice', fileOf(OPTIONS, OPTIONS, ROWS)],
    ['tabs', CLEAN.replaceAll(' ', '\t')],
    ['no-break spaces and typeset minus signs', CLEAN.replaceAll(' ', '\u00a0').replaceAll('-', '−')],
    ['decimal commas', CLEAN.replace('50', '50.0').replaceAll('.', ',')],
    ['decimal commas and semicolons', eachRow((row) => row.replaceAll('.', ',').replaceAll(' ', ';'))],
    ['commas between numbers', eachRow((row) => row.replaceAll(' ', ','))],
    ['commas and spaces between numbers', eachRow((row) => `${row.replaceAll(' ', ', ')},`)],
    ['quoted cells', eachRow((row) => row.replace(/\S+/g, '"$&"'))],
    ['trailing comments and blank lines', eachRow((row) => `${row}! 1, 2 # [3]\n\n`)],
    ['Fortran exponents', eachRow((row) => row.replace(/\S+/g, '$&D+00'))],
    ['rows wrapped after five numbers', eachRow((row) => row.replace(/^(\S+ ){5}/, '$&\n'))],
    ['no final line end', CLEAN.trimEnd()],
  ])('reads %s like a clean file', (_, text) => {
    expect(contentOf(parseNetwork(text, 'a.s2p'))).toEqual(contentOf(parseNetwork(CLEAN, 'a.s2p')));
  });

  it.each([1, 2, 3, 4, 5, 9])('finds %i ports without an extension', (ports) => {
    const rows = Array.from({ length: ports }, (_, i) => Array.from({ length: ports }, (_, j) => `${i + 1} ${j + 1}`));
    const wrapped =
      ports <= 2 ? rows.flat().join(' ') : rows.map((row) => row.join(' ').replace(/(\S+ ){8}/g, '$&\n')).join('\n');
    const network = parseNetwork(fileOf(OPTIONS, `0 ${wrapped}`, `1 ${wrapped}`), 'export.txt');
    expect([network.ports, ...network.frequencyHz]).toEqual([ports, 0, 1e9]);
    expect(matrixOf(network, 1)[0][ports - 1]).toEqual(ports === 2 ? [2, 1] : [1, ports]);
  });

  it.each([
    ['Hz', '4300000000'],
    ['kHz', '4300000'],
    ['MHz', '4300'],
    ['GHz', '4.3'],
    ['THz', '0.0043'],
  ])('reads %s exactly', (unit, f) => {
    expect(parseNetwork(`# ${unit}\n${f} 1 0\n`, 'a.S1P').frequencyHz[0]).toBe(4.3e9);
  });

  it('reads every number as the nearest double', () => {
    const spelling = fc
      .tuple(fc.double({ noNaN: true, min: -1e30, max: 1e30 }), fc.integer({ min: 0, max: 20 }), fc.boolean())
      .map(([value, digits, fixed]) => (fixed ? value.toFixed(digits) : value.toExponential(digits).toUpperCase()));
    const ordinary = fc
      .tuple(fc.bigInt(-(10n ** 18n), 10n ** 18n), fc.integer({ min: -30, max: 30 }))
      .map(([m, e]) => `${m}e${e}`);
    fc.assert(
      fc.property(spelling, ordinary, (re, im) => {
        expect(matrixOf(parseNetwork(`# RI\n1 ${re} ${im}\n`, 'a.s1p'))).toEqual([[[Number(re), Number(im)]]]);
      }),
      { numRuns: 2000 },
    );
  });

  it('reads a long file of short numbers, and counts its lines', () => {
    const rows = Array.from({ length: 5000 }, (_, i) => `${i} 1 0`);
    expect([...parseNetwork(fileOf('# Hz RI', rows), 'a.s1p').frequencyHz]).toEqual([...rows.keys()]);
    expect(outcomeOf(fileOf('# Hz RI', rows, '5000 1'), 'a.s1p').refusal).toMatch(/line 5002: this point has 2/);
  });

  it('reads plain rows among others, with any line ends, and still names the right line', () => {
    const path = join(scratchFolder(), 'a.s1p');
    const rest = fc.constantFrom('', '', '', ' ', '\t! note', '\n', '\n! note', ';');
    fc.assert(
      fc.property(
        fc.array(rest, { minLength: 1, maxLength: 30 }),
        fc.constantFrom('\n', '\r\n', '\r'),
        (rests, end) => {
          const text = fileOf(
            '# Hz RI',
            rests.map((after, i) => `${i + 1} -${i}.5 1e${i}${after}`),
          );
          writeFileSync(path, text.replaceAll('\n', end));
          const { s } = readNetwork(path);
          expect([[...s.re], [...s.im]]).toEqual([
            rests.map((_, i) => -i - 0.5),
            rests.map((_, i) => Number(`1e${i}`)),
          ]);
          writeFileSync(path, `${text}99 1 0x\n100 1 0\n`.replaceAll('\n', end));
          expect(() => readNetwork(path)).toThrow(`line ${text.split('\n').length}: "0x" is not a number`);
        },
      ),
    );
  });

  it('takes -inf dB for zero', () => {
    expect(matrixOf(parseNetwork('# DB\n1 -inf 0\n', 'a.s1p'))).toEqual([[[0, 0]]]);
  });

  it('says that it assumed the defaults of a missing option line', () => {
    const network = parseNetwork('2 0.5 90\n', 'a.s1p');
    expect([network.frequencyHz[0], matrixOf(network), codesOf(network)]).toEqual([
      2e9,
      near([[[0, 0.5]]]),
      ['no-option-line'],
    ]);
  });

  it.each([
    ['option-line-ignored', '# GHz RI\n# MHz RI\n1 1 0\n'],
    ['negative-magnitude', '# MA\n1 -0.5 0\n'],
    ['port-impedances-ignored', '# RI R 50\n1 1 0\n! Port Impedance 42 0\n'],
    ['two-port-order-assumed', VERSION_2.replace(/\[Two.*/, '')],
    ['noise-count', VERSION_2.replace('Noise Frequencies] 1', 'Noise Frequencies] 2')],
  ])('warns of %s', (code, text) => {
    expect(codesOf(parseNetwork(text, 'a'))).toEqual([code]);
  });
});

describe('Touchstone in full', () => {
  it('reads version 2.1 with the order 12_21, an information block, free wrapping and noise', () => {
    const network = parseNetwork(VERSION_2, 'a.ts');
    expect(
      matrixOf(network)
        .flat()
        .map(([re]) => re),
    ).toEqual([0.11, 0.12, 0.21, 0.22]);
    expect(network.referenceOhms.map(({ re }) => re)).toEqual([50, 75]);
    expect(network.noise).toMatchObject([
      { frequencyHz: 1e6, minFigureDb: 0.7, optimumReflection: { im: 0.64 }, resistanceOhms: 19 },
    ]);
    expect(network.warnings).toEqual([]);
  });

  it('reads a reference for each port from the option line', () => {
    expect(parseNetwork(fileOf('# RI R 50 75', ROWS), 'a.s2p').referenceOhms.map(({ re }) => re)).toEqual([50, 75]);
  });

  it.each([
    ['Lower', '1 11 0\n12 0 22 0\n13 0 23 0 33 0'],
    ['Upper', '1 11 0 12 0 13 0\n22 0 23 0\n33 0'],
  ])('mirrors the %s triangle', (format, data) => {
    const text = fileOf(
      '[Version] 2.0',
      '# RI',
      '[Number of Ports] 3',
      `[Matrix Format] ${format}`,
      '[Network Data]',
      data,
    );
    expect(
      matrixOf(parseNetwork(text, 'a.ts'))
        .flat()
        .map(([re]) => re),
    ).toEqual([11, 12, 13, 12, 22, 23, 13, 23, 33]);
  });

  // 30 Ω in series, then 60 Ω to ground: A = 1.5, B = 30, C = 1/60, D = 1.
  describe.each([
    ['Z', [90, 60, 60, 60], [1, 1, 1, 1]],
    ['Y', [1 / 30, -1 / 30, -1 / 30, 1 / 20], [-1, -1, -1, -1]],
    ['H', [30, -1, 1, 1 / 60], [1, 0, 0, -1]],
    ['G', [1 / 90, 2 / 3, -2 / 3, 20], [-1, 0, 0, 1]],
  ])('%s-parameters of an L pad', (parameter, values, powersOfOhms) => {
    function expected(r1, r2) {
      const [a, b, c, d] = [1.5 * r2, 30, (r1 * r2) / 60, r1];
      const [s11, s21, s22] = [a + b - c - d, 2 * Math.sqrt(r1 * r2), -a + b - c + d].map((x) => [
        x / (a + b + c + d),
        0,
      ]);
      return near([
        [s11, s21],
        [s21, s22],
      ]);
    }
    const row = (numbers) => `1 ${numbers.map((value) => `${value} 0`).join(' ')}`;

    it('are normalised in version 1', () => {
      const text = fileOf(`# ${parameter} RI R 75`, row(values.map((value, i) => value / 75 ** powersOfOhms[i])));
      expect(matrixOf(parseNetwork(text, 'a.s2p'))).toEqual(expected(75, 75));
    });

    it('are in ohms and siemens in version 2', () => {
      const header = [
        '[Version] 2.0',
        `# ${parameter} RI`,
        '[Number of Ports] 2',
        '[Two-Port Data Order] 21_12',
        '[Reference] 50 20',
      ];
      expect(matrixOf(parseNetwork(fileOf(header, row(values)), 'a.ts'))).toEqual(expected(50, 20));
    });
  });

  it.each([
    ['over several lines', '! Gamma 1 2\n!  3 4\n! Port Impedance 40 1\n!   60 2'],
    ['as a matrix', '! Port Impedance 40 1 0 0\n!   0 0 60 2'],
  ])('reads HFSS port impedances given %s', (_, comments) => {
    const network = parseNetwork(fileOf('# GHz S RI', ROWS[0], comments), 'a.s2p');
    expect(network.referenceOhms).toEqual([
      { re: 40, im: 1 },
      { re: 60, im: 2 },
    ]);
    expect(network.comments).toEqual([]);
  });
});

describe('joined bands', () => {
  const NOISE = ['1 0.7 0.64 69 0.38', '2 2.7 0.46 -33 0.40'];
  const wrap = (row) => row.replace(/^(\S+ ){5}/, '$&\n');

  it('keeps every row, in any order and wrapping, and tells noise data from it', () => {
    const frequencies = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(frequencies, fc.boolean(), fc.boolean(), (gigahertz, wrapped, noisy) => {
        const rows = twoPortRows(gigahertz).map((row) => (wrapped ? wrap(row) : row));
        const network = parseNetwork(fileOf(OPTIONS, rows, noisy ? NOISE : []), 'a.s2p');
        expect([...network.frequencyHz]).toEqual(gigahertz.map((f) => f * 1e9));
        expect(network.noise.map(({ resistanceOhms }) => resistanceOhms)).toEqual(noisy ? [19, 20] : []);
      }),
    );
  });

  it('reads whole files joined end to end, each in its own unit and with its own noise data', () => {
    const network = parseNetwork(`${fileOf(OPTIONS, ROWS, NOISE)}\ufeff${fileOf('! next', '# MHz RI', ROWS)}`, 'a.s2p');
    expect([...network.frequencyHz]).toEqual([1e9, 2e9, 3e9, 1e6, 2e6, 3e6]);
    expect([network.noise.length, codesOf(network)]).toEqual([2, ['option-line-changed']]);
  });

  it('does not take a damaged first row of a band for the start of noise data', () => {
    expect(outcomeOf(fileOf(OPTIONS, ROWS, NOISE[0], ROWS), 'a.s2p').refusal).toMatch(
      /line 5: this point has 5 numbers/,
    );
  });
});

describe('a refused Touchstone file', () => {
  const v2 = (from, to) => VERSION_2.replace(from, to);
  const modes = (order) => v2('[Reference] 50\n75', `[Mixed-Mode Order] ${order}`);
  it.each([
    ['a.s2p', '! nothing\n', /a\.s2p holds no network data/],
    ['a.s2p', fileOf('# GHz S XY', ROWS), /line 1: .*unknown word "XY"/],
    ['a.s2p', fileOf('# GHz MHz', ROWS), /line 1: .*contradicts/],
    ['a.s2p', fileOf('# RI R', ROWS), /line 1: .*no resistance/],
    ['a.s2p', fileOf('# RI R 0', ROWS), /line 1: "0" is no reference/],
    ['a.s2p', fileOf('# RI R 50 50 50', ROWS), /line 1: .*gives 3/],
    ['a.s2p', fileOf(ROWS, OPTIONS), /line 4: move the option line/],
    ['a.s2p', fileOf(ROWS), /line 1: a magnitude is negative.*no option line/],
    ['a.s1p', '2000000000 0.5 0\n', /line 1: the frequency would be.*no option line/],
    ['a.s1p', '#\n-1 0.5 0\n', /line 2: the frequency is negative/],
    ['a.s2p', CLEAN + fileOf('# RI R 75', ROWS), /line 5: .*another parameter or reference/],
    ['a.s2p', fileOf('My board', OPTIONS, ROWS), /line 1: "My" is not a number.*"!"/],
    ['a.s1p', '# RI\n1 NaN 0\n', /line 2: "NaN" is not a number/],
    ['a.s1p', '# RI\n1 1e999 0\n', /line 2: .*infinite/],
    ['a.s1p', '# MHz RI\n1,000 0.5 0.5\n', /line 2: .*decimals or thousands/],
    ['a.s1p', '# RI\n1,,0.5,0.5\n', /line 2: a number is missing/],
    ['a.s2p', '# RI\n1 0 0\n2 0 0\n3 0 0\n', /line 2: .*named as a 2-port.*\.s1p/],
    ['a.s1p', CLEAN, /line 2: .*named as a 1-port.*\.s2p/],
    ['a', '# RI\n1 2 3 4 5\n', /line 2: .*does not fit any number of ports/],
    ['a.s2p', CLEAN.replace(/\n2 \S+/, '\n2'), /line 3: this point has 8 numbers/],
    ['a.s1p', '# Z RI\n1 -1 0\n', /line 2: .*singular/],
    ['a.s1p', '# H RI\n1 1 0\n', /line 1: H-parameters need two ports/],
    ['a.s1p', '# RI\n1 0 0\n! Port Impedance 40 0\n2 0 0\n', /line 3: .*each of the 2 points/],
    ['a.ts', v2('2.1', '3.0'), /line 1: .*2\.0 or 2\.1/],
    ['a.ts', v2('[Network Data]', '[Binary]'), /line 13: "\[Binary\]" is no keyword/],
    ['a.ts', v2('of Frequencies] 2', 'of Frequencies] 3'), /is 3, but the data have 2.*cut short/],
    ['a.ts', v2('\n75', ''), /line 7: .*gives 1/],
    ['a.ts', VERSION_2 + VERSION_2, /line 20: there is more after \[End\]/],
    ['a.ts', modes('D1,2 D1,2'), /line 7: .*cannot have "D1,2"/],
    ['a.ts', modes('D1,3 C1,3'), /line 7: .*cannot have "D1,3"/],
    ['a.ts', modes('D1,2 S2'), /line 7: .*lacks "C1,2"/],
    ['a.ts', v2('Ports] 2', 'Ports] 100000'), /line 3: .*more than 256 ports/],
    ['a.s999p', CLEAN, /more than 256 ports/],
    ['a.ts', v2('of Frequencies] 2', 'of Frequencies] 1000001'), /line 5: .*more than 1,000,000 points/],
  ])('names file, line and cause (%#)', (source, text, message) => {
    const { refusal } = outcomeOf(text, source);
    expect(refusal).toMatch(message);
    expect(refusal.startsWith(source)).toBe(true);
  });
});
