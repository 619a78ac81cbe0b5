/**
 * The .xz format, by XZ Embedded, the Linux kernel's decoder, as the xz-decompress package compiles it. The bindings of
 * the full liblzma need Node 22 or are under the LGPL.
 */
import script from 'xz-decompress?raw';
import { embeddedWasm } from './embedded-wasm';
import { type PackedInput, StreamFault } from './input';
import { leaveOutRest } from './members';

interface Exports {
  memory: WebAssembly.Memory;
  /** Gives the address of the buffers' size, and then the address, position and size of the input and of the output. */
  create_context(): number;
  supply_input(context: number, length: number): void;
  /** Unpacks some more, and gives one of the library's `xz_ret` codes. */
  get_next_output(context: number): number;
}

const STREAM_END = 1;
const NO_HEADER = 5;
const HEADER_BYTES = 12;
const compiled = embeddedWasm(script);

/** Explains an error code. The codes are those of `enum xz_ret`. */
function faultOf(code: number): StreamFault {
  if (code === 3 || code === 4)
    return new StreamFault('unsupported', 'its dictionary is larger than 64 MiB, the limit');
  if (code === NO_HEADER) return new StreamFault('unsupported', 'it does not start as that format does');
  if (code === 2 || code === 6) {
    return new StreamFault('unsupported', 'it uses a filter or a SHA-256 check, which only xz itself reads');
  }
  return new StreamFault('damaged', 'a block or its checksum is not valid');
}

/** The library itself goes on from one stream to the next, and takes an empty input for the end of the file. */
export async function* xz(input: PackedInput): AsyncGenerator<Uint8Array, void> {
  const library = new WebAssembly.Instance(compiled).exports as unknown as Exports;
  const context = library.create_context();
  const words = (): Uint32Array => new Uint32Array(library.memory.buffer, context, 7);
  const [bufferBytes, packed, , , unpacked] = words();
  for (;;) {
    const bytes = (await input.peek()).subarray(0, bufferBytes);
    new Uint8Array(library.memory.buffer).set(bytes, packed);
    library.supply_input(context, bytes.length);
    const code = library.get_next_output(context);
    const [, , used, , , made] = words();
    words()[5] = 0;
    input.advance(used);
    yield new Uint8Array(library.memory.buffer, unpacked, made);
    if (code === STREAM_END) return;
    if (code === NO_HEADER && input.offset > HEADER_BYTES) yield* leaveOutRest(input, input.offset - HEADER_BYTES);
    if (code !== 0) throw faultOf(code);
    if (bytes.length === 0 && made === 0) throw new StreamFault('cut-short');
  }
}
