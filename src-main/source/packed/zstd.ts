/** Zstandard (RFC 8878), by the reference decoder as the zstddec package compiles it. Node 20 has none of its own. */
import script from 'zstddec/stream?raw';
import { embeddedWasm } from './embedded-wasm';
import { type PackedInput, StreamFault } from './input';
import { members } from './members';
import { startsZstd } from './signatures';

interface Exports {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  /** Gives 0 at the end of a frame, and minus the code of an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const BUFFER_BYTES = 256 * 1024;
const compiled = embeddedWasm(script);

/** Explains an error code. The codes are those of zstd_errors.h. */
function faultOf(code: number): StreamFault {
  if (code === 10) return new StreamFault('unsupported', 'it does not start as that format does');
  if (code === 16) return new StreamFault('unsupported', 'its window is larger than 128 MiB, the limit');
  if (code === 32) return new StreamFault('unsupported', 'it needs a dictionary');
  return new StreamFault('damaged', code === 22 ? 'its checksum does not match' : 'a block is not valid');
}

export function zstd(input: PackedInput): AsyncGenerator<Uint8Array, void> {
  const imports = { env: { emscripten_notify_memory_growth() {} } };
  const library = new WebAssembly.Instance(compiled, imports).exports as unknown as Exports;
  const context = library.ZSTD_createDCtx();
  const packed = library.malloc(BUFFER_BYTES);
  const unpacked = library.malloc(BUFFER_BYTES);
  // A ZSTD_inBuffer and a ZSTD_outBuffer lie here, each with an address, a size and a position.
  const buffers = library.malloc(24);
  const words = (): Uint32Array => new Uint32Array(library.memory.buffer, buffers, 6);

  async function* frame(): AsyncGenerator<Uint8Array, void> {
    for (let wanted = 1, isFull = false; wanted !== 0;) {
      const bytes = (isFull ? input.bytes : await input.peek()).subarray(0, Math.min(wanted, BUFFER_BYTES));
      if (bytes.length === 0 && !isFull) throw new StreamFault('cut-short');
      new Uint8Array(library.memory.buffer).set(bytes, packed);
      words().set([packed, bytes.length, 0, unpacked, BUFFER_BYTES, 0]);
      wanted = library.ZSTD_decompressStream(context, buffers + 12, buffers);
      if (wanted < 0 && wanted > -128) throw faultOf(-wanted);
      wanted >>>= 0;
      const [, , used, , , made] = words();
      input.advance(used);
      isFull = made === BUFFER_BYTES;
      yield new Uint8Array(library.memory.buffer, unpacked, made);
    }
  }
  return members(frame, startsZstd)(input);
}
