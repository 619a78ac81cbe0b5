/** Unpacks files that are several compressed streams end to end, each of which is called a member. */
import { plural } from '../../messages/wording';
import { type Decoder, type PackedInput, StreamFault } from './input';

/** No member's signature is longer than this. */
const SIGNATURE_BYTES = 4;
const NOTHING = new Uint8Array();

/**
 * A decoder for streams that lie end to end, as `cat a.gz b.gz` leaves them. Zeros between and after them are padding.
 * `startsMember` says whether bytes begin another.
 */
export function members(decodeMember: Decoder, startsMember: (bytes: Uint8Array) => boolean): Decoder {
  return async function* (input) {
    for (;;) {
      yield* decodeMember(input);
      const end = input.offset;
      yield* skipWhile(input, (byte) => byte === 0);
      if (!(await input.hasMore())) return;
      if (!startsMember(await input.peek(SIGNATURE_BYTES))) yield* leaveOutRest(input, end);
    }
  };
}

/** Reads to the end of the input, and throws the fault that tells of all the bytes from offset `from`. */
export async function* leaveOutRest(input: PackedInput, from: number): AsyncGenerator<Uint8Array, never> {
  yield* skipWhile(input, () => true);
  throw new StreamFault('trailing', `${plural(input.offset - from, 'byte')} from offset ${from}`);
}

/** Skips a run of bytes. It yields empty pieces, so that a long run can be cancelled. */
export async function* skipWhile(
  input: PackedInput,
  test: (byte: number) => boolean,
): AsyncGenerator<Uint8Array, void> {
  while (await input.hasMore()) {
    const { bytes } = input;
    let length = 0;
    while (length < bytes.length && test(bytes[length])) length++;
    input.advance(length);
    yield NOTHING;
    if (length < bytes.length) return;
  }
}
