import type { PackedInput } from './input';

/** The input as pieces of text. It is UTF-8, or UTF-16 with a byte order mark, as PowerShell's `>` writes. */
export async function* textOf(input: PackedInput): AsyncGenerator<string, void> {
  const [first, second] = await input.peek(2);
  const decoder = new TextDecoder(first === 0xff && second === 0xfe ? 'utf-16le' : 'utf-8');
  while (await input.hasMore()) yield decoder.decode(input.advance(input.bytes.length), { stream: true });
  yield decoder.decode();
}
