import { spawnSync } from 'node:child_process';
import { describeIf, PYTHON } from './needs.js';

// Debian's scikit-rf predates NumPy's removal of these aliases, and prints a note about plotting as it loads.
const PRELUDE = `
import contextlib, json, sys, warnings
import numpy as np
warnings.simplefilter('ignore')
for kind in (bool, complex, float, int, object, str):
    setattr(np, kind.__name__, kind)
with contextlib.redirect_stdout(sys.stderr):
    import skrf
given = json.load(sys.stdin)
`;

function run(script: string, given: unknown) {
  const program = `${PRELUDE}${script}\nprint(json.dumps(answer, default=lambda array: array.tolist()))`;
  return spawnSync(PYTHON, ['-c', program], { input: JSON.stringify(given), encoding: 'utf8', maxBuffer: 2 ** 30 });
}

/** Runs Python that sees `skrf`, `np` and `given`, and returns what it leaves in `answer`. Real arrays become lists. */
export function runSkrf(script: string, given: unknown = null) {
  const { status, stdout, stderr, error } = run(script, given);
  if (status !== 0) throw error ?? new Error(`scikit-rf failed:\n${stderr}`);
  return JSON.parse(stdout);
}

export function describeWithSkrf(name: string, suite: () => void) {
  return describeIf(run('answer = 0', null).status === 0, `scikit-rf for ${PYTHON}, or LINKPATH_PYTHON`, name, suite);
}
