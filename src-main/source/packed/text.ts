import type { PackedInput } from './input';

/** A decoder for text that starts so. It is UTF-8, or UTF-16 with a byte order mark, as PowerShell's `>` writes. */
export function textDecoderFor([first, second]: Uint8Array): TextDecoder {
  const mark = first * 256 + second;
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8');
}

/** Reads the input as pieces of text. */
export async function* textOf(input: PackedInput): AsyncGenerator<string, void> {
  const decoder = textDecoderFor(await input.peek(2));
  while (await input.hasMore()) yield decoder.decode(input.advance(input.bytes.length), { stream: true });
  yield decoder.decode();
}
