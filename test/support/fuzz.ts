import fc from 'fast-check';

/** One character a byte, rich in those that mean something to a link. */
export const anyBytes = fc
  .array(fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 13, 27, 35, 43, 48, 49, 255)), { maxLength: 60, size: 'max' })
  .map((codes) => String.fromCharCode(...codes));

export const cutsOf = fc.array(fc.nat(), { maxLength: 6 });

/** `whole` in pieces, none of them empty. */
export function piecesOf(whole: string, cuts: number[]) {
  const places = [...new Set([0, ...cuts.map((cut) => cut % (whole.length + 1)), whole.length])].sort((a, b) => a - b);
  return places.slice(1).map((end, index) => whole.slice(places[index], end));
}
