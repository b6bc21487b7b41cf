import { expect, it } from 'vitest';
import { evenModeDispersion, oddModeDispersion } from '../../../src/lines/dispersion.js';
import { describeWithData } from '../../support/needs.js';
import { QUCS_PAIR, qucsMode } from './qucs-pair.js';

describeWithData("a microstrip pair's dispersion", () => {
  it.each([
    ['odd', oddModeDispersion],
    ['even', evenModeDispersion],
  ])("is Qucs's in the %s mode from 1 to 10 GHz, but for its slip in P1", (mode, dispersion) => {
    const { u, g, dk } = QUCS_PAIR;
    const errors = qucsMode(mode)
      .filter(({ hz }) => hz >= 1e9)
      .map(({ gigahertzMm, p }) => Math.abs(dispersion(u, g, dk, gigahertzMm) / p - 1));
    expect(errors).toHaveLength(901);
    expect(Math.max(...errors)).toBeLessThan(0.005);
  });
});
