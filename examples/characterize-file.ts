// Dk and Df from a de-embedded stripline:  npx tsx characterize-file.ts deembedded.s2p
import { characterizeLine, readTwoPort, valueAt } from 'linkpath';

const line = readTwoPort(process.argv[2]);
const result = characterizeLine(line, 0.2026, {
  crossSection: { kind: 'stripline', widthM: 0.32e-3, thicknessM: 0.03e-3, spacingM: 0.75e-3 },
});

for (const { message } of result.warnings) console.warn(message);
console.log(`Dk ${valueAt(result, result.dk, 1e9)?.toFixed(2)} at 1 GHz`);
console.log(result.debye);
