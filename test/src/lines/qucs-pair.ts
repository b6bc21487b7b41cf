// The simulated microstrip pair of the shared data, made by Qucs. In Kirschning and Jansen's P1, its coupled lines
// multiply by 0.27488 where the paper and its own single line add, so they disperse a fifth as much as they should.
import { dataRows } from '../../support/needs.js';

export const QUCS_PAIR = { u: 1.76 / 1.51, g: 1 / 1.51, dk: 4.413, heightMm: 1.51 };

const wavenumber = (hz) => (2 * Math.PI * hz) / 299792458;

/** The published P1 over that of Qucs. */
function slipAt(gigahertzMm) {
  const ofWidth = (0.6315 + 0.525 / (1 + 0.0157 * gigahertzMm) ** 20) * QUCS_PAIR.u;
  const ofNarrowStrips = 0.065683 * Math.exp(-8.7513 * QUCS_PAIR.u);
  return (0.27488 + ofWidth - ofNarrowStrips) / (0.27488 * ofWidth - ofNarrowStrips);
}

/** A mode's reference γ with that slip undone, and the P of εeff = ε − (ε − εeff(0))/(1 + P) that it then has. */
export function qucsMode(mode) {
  const { dk, heightMm } = QUCS_PAIR;
  const rows = dataRows('diff-microstrip-simulated', mode === 'odd' ? 'reference.csv' : 'reference-common.csv');
  const outside = ([hz, , beta]) => dk - (beta / wavenumber(hz)) ** 2;
  return rows.map((row) => {
    const [hz, alpha] = row;
    const gigahertzMm = (hz / 1e9) * heightMm;
    const p = (outside(rows[0]) / outside(row) - 1) * slipAt(gigahertzMm);
    return { hz, gigahertzMm, p, alpha, beta: wavenumber(hz) * Math.sqrt(dk - outside(rows[0]) / (1 + p)) };
  });
}
