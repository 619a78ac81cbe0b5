/** Bytes written as pairs of hex digits, as terminals, debuggers and C arrays show them. */
import { quoted } from '../../messages/wording';
import { type PackedInput, StreamFault } from './input';
import { textOf } from './text';

const SEPARATOR = 16;
const OTHER = 17;

/** Each ASCII character's value as a hex digit, or else `SEPARATOR` or `OTHER`. */
const MEANINGS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[\da-f]/i.test(character)) return parseInt(character, 16);
  return /[\s,;:\-_%$\\'"()[\]{}<>]/.test(character) ? SEPARATOR : OTHER;
});

/** A dump's first line starts with an address: digits and a colon, or a row of zeros before shorter groups. */
const ADDRESS_COLUMN = /^\s*((0x)?[\da-f]{4,}:\s|0{6,}[ \t]+[\da-f]{2,4}[ \t])/i;

export async function* hex(input: PackedInput): AsyncGenerator<Uint8Array, void> {
  const reader = new HexReader();
  let isFirst = true;
  for await (const text of textOf(input)) {
    if (isFirst && ADDRESS_COLUMN.test(text)) {
      throw new StreamFault('unsupported', 'its lines start with addresses, which would be taken for data');
    }
    isFirst = false;
    yield reader.read(text);
    if (reader.fault) throw reader.fault;
  }
  // The end of the text ends its last group, as a separator would.
  yield reader.read(' ');
  if (reader.fault) throw new StreamFault('cut-short');
}

class HexReader {
  fault: StreamFault | null = null;
  #line = 1;
  #column = 0;
  #previous = '';
  /** How many digits the current group has so far, the last of them, and whether `0x` or `\x` came before them. */
  #digits = 0;
  #lastDigit = 0;
  #hasPrefix = false;

  /** Gives the bytes up to the end of the text, or up to a fault. */
  read(text: string): Uint8Array {
    const bytes = new Uint8Array((text.length >> 1) + 1);
    let count = 0;
    for (let i = 0; i < text.length && !this.fault; i++) {
      const character = text[i];
      const meaning = MEANINGS[text.charCodeAt(i)] ?? OTHER;
      this.#column++;
      if (meaning < SEPARATOR) {
        if (++this.#digits % 2 === 0) bytes[count++] = this.#lastDigit * 16 + meaning;
        this.#lastDigit = meaning;
      } else if (meaning === SEPARATOR) {
        if (this.#hasPrefix && this.#digits === 1) bytes[count++] = this.#lastDigit;
        else if (this.#digits % 2 === 1) this.#fail('a digit is left without its pair');
        else if (this.#hasPrefix && this.#digits === 0) this.#fail('no digit follows the x');
        this.#startGroup(false);
      } else if (this.#endsPrefix(character)) {
        this.#startGroup(true);
      } else {
        this.#fail(`${quoted(character)} is no hex digit`);
      }
      this.#previous = character;
      if (character !== '\n') continue;
      this.#line++;
      this.#column = 0;
    }
    return bytes.subarray(0, count);
  }

  #endsPrefix(character: string): boolean {
    if (character !== 'x' && character !== 'X') return false;
    return this.#previous === '\\' || (this.#previous === '0' && this.#digits % 2 === 1);
  }

  #startGroup(hasPrefix: boolean): void {
    this.#digits = 0;
    this.#hasPrefix = hasPrefix;
  }

  #fail(problem: string): void {
    this.fault = new StreamFault('damaged', `at line ${this.#line}, column ${this.#column}, ${problem}`);
  }
}
