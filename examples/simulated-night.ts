// A calibration and two hours of measurements with a pulled cable, on a fake clock:  npx tsx simulated-night.ts
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FakeClock } from 'linkpath';
import { memoryTransport } from 'linkpath/drivers';
import { benchTemplate, calibrate, runOvernight, type BenchTask, type Station } from 'linkpath/procedures';
import { createSimulation } from 'linkpath/simulators';

const session = mkdtempSync('night-');
const benchFile = join(session, 'bench.yaml');
writeFileSync(benchFile, benchTemplate());

const clock = new FakeClock();
const simulation = createSimulation({ clock, timeScale: 1 });

function carryOut(task: BenchTask): void {
  if (task.kind === 'first-tier') simulation.control('first-tier');
  else simulation.control('lengthM' in task ? `connect line ${task.lengthM}m` : `connect ${task.kind}`);
}

const station: Station = {
  clock,
  open: (resource) => Promise.resolve(memoryTransport(simulation.analyzer, clock, { resource })),
  operator: {
    ask({ task, choices }) {
      if (task) carryOut(task);
      return Promise.resolve({ choice: choices[0].choice });
    },
  },
  events: {
    next(event) {
      if (event.type === 'run-started') simulation.control('fault unplug 25min');
      if (event.type === 'fault' || event.type === 'recovered') console.log(event.message);
    },
  },
};

await calibrate({ session, benchFile }, station);
simulation.control('connect board');
const until = { timeMs: clock.nowMs() + 2 * 3600e3, label: 'in two hours' };
const { boards } = await runOvernight({ session, everyS: 600, until }, station);
console.log(`${boards[0].taken} taken, ${boards[0].missed} missed; see ${join(session, 'report.html')}`);
