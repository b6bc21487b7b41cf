// A multiline TRL through the driver, over a socket:  npx tsx drive-analyzer.ts
// On a real bench, open its resource and have a person make each connection.
import { characterizeLine, solveCalibration, systemClock, type TwoPort } from 'linkpath';
import { connectVna, openTransport } from 'linkpath/drivers';
import { createSimulation, serveSimulation } from 'linkpath/simulators';

const simulation = createSimulation({ model: 'pna' });
const server = await serveSimulation(simulation, { link: 'socket' });
const link = await openTransport(server.resource, systemClock);
const vna = await connectVna(link, systemClock);
const usersState = await vna.saveState();

async function sweep(standard: string): Promise<TwoPort> {
  simulation.control(`connect ${standard}`);
  return vna.acquire();
}

try {
  await vna.configure({
    segments: [{ startHz: 200e6, stopHz: 20e9, points: 397 }],
    ifBandwidthHz: 100,
    powerDbm: -10,
    averages: 1,
  });
  const calibration = solveCalibration({
    thru: await sweep('thru'),
    switchTerms: await vna.measureSwitchTerms?.(),
    reflect: await sweep('open'),
    reflectType: 'open',
    lines: [
      { name: 'LINE 1', lengthM: 65e-3, sweep: await sweep('line1') },
      { name: 'LINE 2', lengthM: 14.1e-3, sweep: await sweep('line2') },
      { name: 'LINE 3', lengthM: 3.06e-3, sweep: await sweep('line3') },
    ],
  });
  const board = calibration.correct(await sweep('board'));
  const crossSection = { kind: 'stripline', widthM: 0.32e-3, thicknessM: 0.03e-3, spacingM: 0.75e-3 } as const;
  const { warnings, phaseMarginDeg } = calibration;
  const result = characterizeLine(board, 0.2026, { crossSection }, { warnings, phaseMarginDeg });
  console.log(`ε∞ ${result.debye.epsInf.toFixed(2)}, ${result.warnings.length} warnings`);
} finally {
  await vna.restoreState(usersState);
  await vna.goToLocal();
  await link.close();
  await server.close();
}
