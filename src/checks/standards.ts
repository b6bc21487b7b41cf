import { formatLength } from '../formats/display.js';
import type { Connection, KitLayout, StandardId } from './types.js';

export const isReflect = (id: StandardId): boolean => id.startsWith('reflect');

/** The thru and the lines, with each one's length beyond the thru's. */
export interface Piece {
  name: string;
  lengthM: number;
}

/** The thru first. */
export function piecesOf({ thru, lines }: KitLayout): Piece[] {
  return [
    { name: thru.label, lengthM: 0 },
    ...lines.map(({ label, lengthM }) => ({
      name: `${label} (${formatLength(lengthM)})`,
      lengthM: lengthM - thru.lengthM,
    })),
  ];
}

/** Where a transmitting standard is in `piecesOf`. */
export const pieceIndexOf = (id: StandardId): number => (id.startsWith('line-') ? Number(id.slice('line-'.length)) : 0);

export function labelOf({ thru, reflect, lines }: KitLayout, id: StandardId): string {
  return isReflect(id) ? reflect.label : [thru, ...lines][pieceIndexOf(id)].label;
}

export function pointsInBands({ sweeps: [{ frequencyHz }], bandEdgesHz }: Connection): number[] {
  const [fromHz, toHz] = [bandEdgesHz[0], bandEdgesHz[bandEdgesHz.length - 1]];
  return [...frequencyHz.keys()].filter((i) => frequencyHz[i] >= fromHz && frequencyHz[i] <= toHz);
}
