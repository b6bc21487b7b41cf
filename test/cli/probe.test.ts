import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { serveSimulation } from '../../simulators/servers/serve.js';
import { createSimulation } from '../../simulators/simulation.js';
import { linkpath } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const transcriptPath = () => join(scratchFolder(), 'probe.txt');

describe('linkpath probe', () => {
  it('lists links, and says what to install for those it cannot list', async () => {
    const env = { LINKPATH_VISA_LIBRARY: join(scratchFolder(), 'absent.so') };
    expect((await linkpath(['probe'], { env })).stdout).toContain('sim:8720es');
    const { code, json } = await linkpath(['probe', '--json'], { env });
    expect(code).toBe(0);
    expect(json()).toEqual({
      links: expect.any(Array),
      notes: expect.arrayContaining([expect.stringContaining('VISA')]),
    });
  });

  it('prints a table within 80 columns, and writes it with the transcript', async () => {
    const out = transcriptPath();
    const { code, stdout } = await linkpath(['probe', 'sim:8720es', '--out', out]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^pass {2}Restore the state$/m);
    expect(stdout.split('\n').filter((line) => line.length > 80 && !line.includes(out))).toEqual([]);
    expect(readFileSync(out, 'utf8')).toMatch(/^linkpath .*11 passed, 0 failed.*> FORM2;OUTPRAW1;/s);
  });

  it('prints one JSON document', async () => {
    const out = transcriptPath();
    const document = (await linkpath(['probe', 'sim:pna', '--out', out, '--json'])).json();
    expect(document).toMatchObject({ resource: 'sim:pna', identity: { model: 'N5222B' }, transcriptFile: out });
    expect(document.checks).toContainEqual({ name: 'Measure switch terms', outcome: 'pass', detail: '' });
  });

  it('exits with 3 for an analyzer that it cannot drive, and still writes the transcript', async () => {
    const out = transcriptPath();
    const { code, stdout } = await linkpath(['probe', 'sim:8720et', '--out', out]);
    expect(code).toBe(3);
    expect(stdout).toMatch(/FAIL {2}Identify\n +The HEWLETT PACKARD 8720ET/);
    expect(readFileSync(out, 'utf8')).toContain('< HEWLETT PACKARD,8720ET');
  });

  it('exits with 4 when a check fails', async () => {
    // With no noise and no drift, each trace repeats as a stale one would.
    const simulation = createSimulation({ bench: { noise: 0, driftDbPerHour: 0, driftDegPerHour: 0 } });
    const served = await serveSimulation(simulation, { link: 'socket' });
    try {
      simulation.control('connect thru');
      const { code, stdout } = await linkpath(['probe', served.resource, '--out', transcriptPath()]);
      expect(stdout).toMatch(/FAIL {2}Sweep/);
      expect(code).toBe(4);
    } finally {
      await served.close();
      simulation.stop();
    }
  });

  it('exits with 130 when interrupted', async () => {
    expect(
      (await linkpath(['probe', 'sim:ena', '--out', transcriptPath()], { signal: AbortSignal.abort() })).code,
    ).toBe(130);
  });

  it('keeps the table when the transcript cannot be written', async () => {
    const file = transcriptPath();
    writeFileSync(file, '');
    const { code, stdout, stderr } = await linkpath(['probe', 'sim:znb', '--out', join(file, 'below.txt')]);
    expect([code, stdout, stderr]).toEqual([
      2,
      expect.stringContaining('0 failed'),
      expect.stringContaining('Cannot write'),
    ]);
  });

  it('refuses a resource that is none', async () => {
    expect((await linkpath(['probe', 'nonsense'])).code).toBe(2);
  });
});
