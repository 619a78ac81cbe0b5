/** Reads the input of the packings that are text, such as hex dumps. */
import type { PackedInput } from './input';
import { textDecoderFor } from './signatures';

/** Reads the input as pieces of text. */
export async function* textOf(input: PackedInput): AsyncGenerator<string, void> {
  const decoder = textDecoderFor(await input.peek(2));
  while (await input.hasMore()) yield decoder.decode(input.advance(input.bytes.length), { stream: true });
  yield decoder.decode();
}
