/** Stands for EOI in the buffer. No byte decodes to it. */
export const END = '\u0100';

// More than the longest message that any dialect takes.
const CAPACITY = 8 * 2 ** 20;

export const bytesOf = (text: string): Uint8Array => Buffer.from(text, 'latin1');
export const textOf = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');

/** Bytes that an instrument has received and not yet parsed, one character each. */
export class InputBuffer {
  text = '';

  /** Returns false if the buffer overflowed, and so was emptied. */
  append(bytes: Uint8Array, end: boolean): boolean {
    const fits = this.text.length + bytes.length <= CAPACITY;
    this.text = fits ? this.text + textOf(bytes) + (end ? END : '') : '';
    return fits;
  }

  take(length: number): string {
    const taken = this.text.slice(0, length);
    this.text = this.text.slice(length);
    return taken;
  }

  /** The next `count` bytes without taking them, or `undefined` until they have all come. */
  peekBytes(count: number): Uint8Array | undefined {
    if (this.text.length < count) return undefined;
    const data = this.text.replaceAll(END, '');
    return data.length < count ? undefined : bytesOf(data.slice(0, count));
  }

  skipBytes(count: number): void {
    let length = 0;
    for (let left = count; left > 0; length++) if (this.text[length] !== END) left--;
    this.take(length);
  }

  clear(): void {
    this.text = '';
  }
}
