/** Reading a layout's text in an encoding that the user chose. */
import { codeUnitBytes } from '../layout/encodings';
import type { Descriptor, Field, Layout } from '../layout/format';

/** The sentence that ends a note about an encoding that had to be guessed. It serves both programs. */
export const HOW_TO_CHOOSE =
  'If letters look wrong, name the right one with --encoding, or under File > Text Encoding.';

/** Gives every text field this encoding, except those in UTF-16 or UTF-32, whose width leaves no doubt. */
export function withEncoding(layout: Layout, encoding: string | undefined): Layout {
  if (encoding === undefined) return layout;
  const recode = (descriptor: Descriptor): Descriptor =>
    descriptor.map((field): Field => {
      const [name, type, options] = field;
      if (Array.isArray(type)) return options ? [name, recode(type), options] : [name, recode(type)];
      const isText = /^(char\[|cstring|pstring\[)/.test(type) && codeUnitBytes(options?.encoding ?? '') === 1;
      return isText ? [name, type, { ...options, encoding }] : field;
    });
  return { ...layout, ...(layout.header && { header: recode(layout.header) }), record: recode(layout.record) };
}
