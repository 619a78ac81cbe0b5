import { BytegridError } from '../layout/errors';
import type { Descriptor, Field, FieldOptions, Layout } from '../layout/format';
import { parseLayoutText } from '../layout/text';
import { validateLayout } from '../layout/validate';
import { quoted } from '../layout/wording';
import { Decoder, type Decoded, type FieldShape } from './decoder';

/** The options that would change a field's type are left to the decoders: `array` gives `count`. */
export type MemberOptions = Omit<FieldOptions, 'count' | 'hidden' | 'value'>;

export type Member = readonly [name: string, decoder: Decoder<unknown>, options?: MemberOptions];

export type StructOptions = Pick<Layout, 'endian' | 'align'>;

/** Any value of a layout that is not known until the program runs. */
export type AnyValue =
  number | bigint | string | boolean | null | Uint8Array | AnyValue[] | { [name: string]: AnyValue };

type NameOf<M> = M extends Member ? (Decoded<M[1]> extends undefined ? never : M[0]) : never;
type ValueOf<M> = M extends Member ? Decoded<M[1]> | (M[2] extends { if: string } ? null : never) : never;

/**
 * The keys of a tuple's elements are the strings "0", "1" and so on. With `& number` in their place, every field
 * would get the union of all their types.
 */
export type StructValue<Members extends readonly Member[]> = number extends Members['length']
  ? Record<string, AnyValue>
  : { [Index in keyof Members & `${number}` as NameOf<Members[Index]>]: ValueOf<Members[Index]> };

/** `new StructDecoder([['a', i32], ['b', i64]]).decode(bytes)` is a `{ a: number; b: bigint }`. */
export class StructDecoder<const Members extends readonly Member[]> extends Decoder<StructValue<Members>> {
  #layout: Layout | undefined;

  /** Inside another struct, it takes that one's byte order and alignment unless it has its own. */
  constructor(members: Members, options: StructOptions = {}) {
    super(shapeOf(members, options));
  }

  /** Takes the tuples or the layout that `toJSON` gives or the app saves, or the text of a layout file. */
  static fromJSON(json: unknown): StructDecoder<Member[]> {
    const layout = typeof json === 'string' ? parseLayoutText(json) : validateLayout(json);
    if (layout.unpack) {
      const advice = 'Unpack the bytes first, as with node:zlib, and leave that key out.';
      const message = `The layout has "unpack": "${layout.unpack}", but a decoder reads bytes as they are. ${advice}`;
      throw new BytegridError('layout', message, { path: ['unpack'] });
    }
    const members = layout.record.map(([name, type, options = {}]): Member => [name, new Decoder({ type, options })]);
    const decoder = new StructDecoder(members, layout);
    decoder.#layout = layout;
    // As an element or a member it is a nested struct, which has its size as an option.
    if (layout.size !== undefined) decoder.shape.options.size = layout.size;
    return decoder;
  }

  /** A layout file's contents: the bare tuples, or a whole layout if there is more to say, such as a byte order. */
  toJSON(): Descriptor | Layout {
    const layout = structuredClone(this.layout());
    return Object.keys(layout).every((key) => key === 'format' || key === 'record') ? layout.record : layout;
  }

  protected override layout(): Layout {
    const { type, options, align } = this.shape;
    return (this.#layout ??= validateLayout({ endian: options.endian, align, record: type }));
  }

  protected override fromRecord(record: unknown): StructValue<Members> {
    return record as StructValue<Members>;
  }
}

function shapeOf(members: readonly Member[], { endian, align }: StructOptions): FieldShape {
  const type = members.map(([name, decoder, given]): Field => {
    if (!(decoder instanceof Decoder)) {
      const hint = 'Use one such as u32 or char(8), or StructDecoder.fromJSON for tuples with type names.';
      throw new BytegridError('layout', `Field ${quoted(String(name))} has no decoder. ${hint}`);
    }
    const { shape } = decoder;
    if (shape.align !== undefined && shape.align !== (align ?? 'packed')) {
      const message = `Field ${quoted(name)} has ${shape.align} alignment, so the struct round it must have that too.`;
      throw new BytegridError('layout', message);
    }
    return [name, shape.type, { ...shape.options, ...given }];
  });
  return { type, options: endian ? { endian } : {}, align };
}
