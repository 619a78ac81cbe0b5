import { BytegridError } from '../messages/errors';
import type { Descriptor, Field, FieldOptions, Layout } from '../layout/format';
import { parseLayoutText } from '../layout/text';
import { validateLayout } from '../layout/validate';
import { quoted } from '../messages/wording';
import { Decoder, viewOf, type Bytes, type Decoded, type FieldShape, type Incomplete } from './decoder';
import type { Extent } from './extent';
import { LayoutReader } from './layout-reader';
import { RecordIterator } from './record-iterator';

/** The options that would change a field's type are left to the decoders: `array` gives `count`. */
export type MemberOptions = Omit<FieldOptions, 'count' | 'hidden' | 'value'>;

export type Member = readonly [name: string, decoder: Decoder<unknown, unknown>, options?: MemberOptions];

export type StructOptions = Pick<Layout, 'endian' | 'align' | 'size' | 'framing' | 'invalid'>;

/** Any value of a layout that is not known until the program runs. */
export type AnyValue =
  number | bigint | string | boolean | null | Uint8Array | AnyValue[] | { [name: string]: AnyValue };

/** Padding has no property, and nor has an array or a struct of nothing else. */
type IsPadding<T> = [T] extends [undefined]
  ? true
  : [T] extends [readonly (infer Element)[]]
    ? IsPadding<Element>
    : [T] extends [object]
      ? [keyof T] extends [never]
        ? true
        : false
      : false;

/** A member with `if` may be absent, and one with `from` may point nowhere. */
type NullIfOptional<Options> = Options extends object
  ? keyof Options & ('if' | 'from') extends never
    ? never
    : null
  : never;

type NameOf<M> = M extends Member ? (IsPadding<Decoded<M[1]>> extends true ? never : M[0]) : never;
type ValueOf<M> = M extends Member ? Decoded<M[1]> | NullIfOptional<M[2]> : never;

/**
 * The keys of a tuple's elements are the strings "0", "1" and so on. With `& number` in their place, every field
 * would get the union of all their types.
 */
export type StructValue<Members extends readonly Member[]> = number extends Members['length']
  ? Record<string, AnyValue>
  : { [Index in keyof Members & `${number}` as NameOf<Members[Index]>]: ValueOf<Members[Index]> };

/** Damaged records are left out with the invalid ones, unless those are kept. */
type FlawedValue<T, Options> = Options extends { invalid: 'skip' | 'resync' } ? T : Incomplete<T>;

/** `new StructDecoder([['a', i32], ['b', i64]]).decode(bytes)` is a `{ a: number; b: bigint }`. */
export class StructDecoder<
  const Members extends readonly Member[],
  const Options extends StructOptions = StructOptions,
> extends Decoder<StructValue<Members>, FlawedValue<StructValue<Members>, Options>> {
  /** The decoder's layout, which is validated when it is first used. */
  #layout: unknown;

  /** Inside another struct, it takes that one's byte order and alignment unless it has its own. */
  constructor(members: Members, options?: Options) {
    super(shapeOf(members, options ?? {}));
    const { endian, align, size, framing, invalid }: StructOptions = options ?? {};
    this.#layout = { endian, align, size, framing, invalid, record: this.shape.type };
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
    const decoder = new StructDecoder<Member[]>(members, layout);
    decoder.#layout = layout;
    return decoder;
  }

  /** The values of the layout's `header`, without its sections. */
  header(bytes: Bytes): Record<string, AnyValue> {
    return this.reader.header(viewOf(bytes));
  }

  /** The elements of one of the header's sections, each decoded when it is asked for. */
  section(bytes: Bytes, name: string, extent: Omit<Extent, 'offset'> = {}): Generator<AnyValue, void> {
    return RecordIterator.of(() => this.reader.section(viewOf(bytes), name, extent));
  }

  /** A layout file's contents: the bare tuples, or a whole layout if there is more to say, such as a byte order. */
  toJSON(): Descriptor | Layout {
    const layout = validateLayout(this.#layout);
    return Object.keys(layout).every((key) => key === 'format' || key === 'record') ? layout.record : layout;
  }

  /** @internal */
  protected override newReader(): LayoutReader {
    return new LayoutReader(validateLayout(this.#layout));
  }
}

function shapeOf(members: readonly Member[], options: StructOptions & Pick<Layout, 'header'>): FieldShape {
  const { endian, align, size, framing, header } = options;
  const type = members.map(([name, decoder, given]): Field => {
    if (!(decoder instanceof Decoder)) {
      const hint = 'Use one such as u32 or char(8), or StructDecoder.fromJSON for tuples with type names.';
      throw new BytegridError('layout', `Field ${quoted(String(name))} has no decoder. ${hint}`);
    }
    const { shape } = decoder;
    if (shape.standsAlone) {
      throw new BytegridError(
        'layout',
        `Field ${quoted(name)} ${shape.standsAlone}, so it cannot lie in another struct.`,
      );
    }
    if (shape.align !== undefined && shape.align !== (align ?? 'packed')) {
      const message = `Field ${quoted(name)} has ${shape.align} alignment, so the struct round it must have that too.`;
      throw new BytegridError('layout', message);
    }
    return [name, shape.type, { ...shape.options, ...given }];
  });
  const hasOnlySections = header !== undefined && members.length === 0;
  const standsAlone = framing ? 'has "framing"' : hasOnlySections ? 'has only sections' : undefined;
  return { type, options: { ...(endian && { endian }), ...(size !== undefined && { size }) }, align, standsAlone };
}
