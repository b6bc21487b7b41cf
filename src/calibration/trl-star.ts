import type { Warning } from '../warning.js';

export const TRL_STAR_WARNING: Warning = {
  code: 'trl-star',
  message:
    'This result is TRL*: with neither switch terms nor a first tier, any switch error of the analyzer remains. ' +
    'On raw sweeps that can put Df off by 10 % or more; sweeps that were already corrected at the cable ends have none.',
};

export const isTrlStar = ({ warnings }: { warnings: Warning[] }): boolean =>
  warnings.some(({ code }) => code === TRL_STAR_WARNING.code);
