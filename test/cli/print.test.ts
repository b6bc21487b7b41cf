import fc from 'fast-check';
import { expect, it } from 'vitest';
import { printLargeJson } from '../../cli/terminal/print.js';

it('prints a large document piece by piece as JSON.stringify would whole', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.option(fc.jsonValue(), { nil: undefined })), (document) => {
      let printed = '';
      printLargeJson({ stdout: { write: (text) => (printed += text) } }, document);
      expect(printed).toBe(`${JSON.stringify(document)}\n`);
    }),
  );
});
