/** Intel HEX and Motorola S-records: lines of hex digits, each with an address, some bytes and a checksum. */
import { type Decoder, type PackedInput, StreamFault } from './input';
import { MemoryImage } from './memory-image';
import { textOf } from './text';

/** No record is half as long as this. */
const LONGEST_LINE = 2048;

/** Reads one format's lines, which are trimmed and not empty. */
interface LineReader {
  /** Puts the line's bytes into the image, or gives what is wrong with it. */
  read(line: string, image: MemoryImage): string | undefined;
  /** Whether the last record was one that may end a file. */
  isEnded: boolean;
}

export const ihex = decoderOf(() => new IntelReader());
export const srec = decoderOf(() => new MotorolaReader());

function decoderOf(newReader: () => LineReader): Decoder {
  return async function* (input) {
    const reader = newReader();
    const image = new MemoryImage();
    let number = 0;
    let isCutShort = false;
    for await (const { lines, areWhole } of linesOf(input)) {
      for (const text of lines) {
        number++;
        // DOS programs end a text file with Ctrl+Z.
        const line = text.replaceAll('\x1a', '').trim();
        const problem = line && reader.read(line, image);
        if (!problem) continue;
        isCutShort = !areWhole && number > 1 && problem === TOO_SHORT;
        if (!isCutShort) throw new StreamFault('damaged', `line ${number} ${problem}`);
      }
      yield new Uint8Array();
    }
    yield* image.pieces();
    if (isCutShort || !reader.isEnded) throw new StreamFault('cut-short');
  };
}

async function* linesOf(input: PackedInput): AsyncGenerator<{ lines: string[]; areWhole: boolean }, void> {
  let rest = '';
  for await (const text of textOf(input)) {
    // A carriage return at the very end may be half of a line end.
    const lines = (rest + text).split(/\r\n|\n|\r(?!$)/);
    rest = lines[lines.length - 1].length > LONGEST_LINE ? '' : (lines.pop() ?? '');
    yield { lines, areWhole: true };
  }
  yield { lines: [rest], areWhole: false };
}

const TOO_SHORT = 'is shorter than it says';

/** A record's bytes, or what is wrong with them. The first counts all but `uncounted`, and together they make `sum`. */
function recordBytes(digits: string, uncounted: number, sum: number): Buffer | string {
  if (!/^[\da-f]*$/i.test(digits)) return 'has a character that is no hex digit';
  const bytes = Buffer.from(digits, 'hex');
  const length = (bytes[0] ?? 0) + uncounted;
  if (digits.length !== length * 2) return digits.length < length * 2 ? TOO_SHORT : 'is longer than it says';
  return bytes.reduce((total, byte) => total + byte) % 256 === sum ? bytes : 'has a wrong checksum';
}

/** Follows Intel's Hexadecimal Object File Format Specification. Files that are joined end to end are read whole. */
class IntelReader implements LineReader {
  isEnded = false;
  #base = 0;
  #isSegmented = false;

  read(line: string, image: MemoryImage): string | undefined {
    // Some tools add comments.
    if (/^(;|#|\/\/)/.test(line)) return;
    if (line[0] !== ':') return 'does not start with a colon';
    const bytes = recordBytes(line.slice(1), 5, 0);
    if (typeof bytes === 'string') return bytes;
    const offset = bytes.readUInt16BE(1);
    const type = bytes[3];
    const data = bytes.subarray(4, -1);
    this.isEnded = type === 1;
    if (type === 0) {
      // An offset wraps round within its segment, and a linear address at 2^32.
      const room = this.#isSegmented ? 0x10000 - offset : 2 ** 32 - this.#base - offset;
      image.put(this.#base + offset, data.subarray(0, room));
      image.put(this.#isSegmented ? this.#base : 0, data.subarray(room));
    } else if (type === 1) {
      this.#base = 0;
      this.#isSegmented = false;
    } else if ((type === 2 || type === 4) && data.length === 2) {
      this.#isSegmented = type === 2;
      this.#base = data.readUInt16BE() * (this.#isSegmented ? 0x10 : 0x10000);
    } else if (type !== 3 && type !== 5) {
      return `is no valid record of type ${type}`;
    }
  }
}

/** The bytes of the address, for each of the types S0 to S9. There is no S4. */
const ADDRESS_BYTES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

class MotorolaReader implements LineReader {
  isEnded = false;
  #dataRecords = 0;

  read(line: string, image: MemoryImage): string | undefined {
    if (line === 'S') return TOO_SHORT;
    if (!/^S[0-35-9]/.test(line)) return 'does not start with S and a type';
    const type = Number(line[1]);
    const bytes = recordBytes(line.slice(2), 1, 0xff);
    if (typeof bytes === 'string') return bytes;
    if (bytes.length < ADDRESS_BYTES[type] + 2) return 'has no room for its address';
    const address = bytes.readUIntBE(1, ADDRESS_BYTES[type]);
    // A file with no start address may end with its count of records.
    this.isEnded = type >= 5;
    if (type === 0 || type >= 7) {
      this.#dataRecords = 0;
    } else if (type <= 3) {
      image.put(address, bytes.subarray(1 + ADDRESS_BYTES[type], -1));
      this.#dataRecords++;
    } else if (address !== this.#dataRecords % 256 ** ADDRESS_BYTES[type]) {
      return `counts ${address} records, but there are ${this.#dataRecords}`;
    }
  }
}
