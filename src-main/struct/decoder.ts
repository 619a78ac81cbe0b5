import { BytegridError } from '../messages/errors';
import type { Amount, Descriptor, FieldOptions, Layout } from '../layout/format';
import { parseType, typeText } from '../layout/types';
import { validateLayout } from '../layout/validate';
import type { Extent } from './extent';
import { LayoutReader } from './layout-reader';
import { RecordIterator } from './record-iterator';

export type Bytes = ArrayBufferLike | ArrayBufferView;

/** A field of a descriptor, less its name. */
export interface FieldShape {
  readonly type: string | Descriptor;
  readonly options: FieldOptions;
  /** What a struct within it asked for, which a layout can set only as a whole. */
  readonly align?: Layout['align'];
  /** Why it cannot be a member or an element, if it cannot. */
  readonly standsAlone?: string;
}

/** The type of the values that a decoder gives. */
export type Decoded<D> = D extends Decoder<infer T, unknown> ? T : never;

/**
 * A record that may be damaged: any of its fields may be null. The `infer` keeps the compiler from working out a decoder's
 * `T` from this type.
 */
export type Incomplete<T> = [T] extends [infer Whole] ? WithNulls<Whole> : never;

/** The values of a layout that is loaded at run time have keys of any name, and may be null already. */
type WithNulls<T> = T extends Uint8Array
  ? T
  : string extends keyof T
    ? T
    : { [Key in keyof T]: Incomplete<T[Key]> | null };

/**
 * Reads values of type `T` from bytes. It gives stored values, as `--raw` does, and is never changed once made. `Flawed` is
 * what `records` gives to a caller that takes damaged records too.
 */
export class Decoder<T, Flawed = Incomplete<T>> {
  #reader: LayoutReader | undefined;

  constructor(readonly shape: FieldShape) {}

  /** The bytes that one value takes, or null if that depends on the data. */
  get size(): number | null {
    return this.reader.size;
  }

  /** Throws a `BytegridError` if the bytes at `offset` make no whole value, or one that fails a check. */
  decode(bytes: Bytes, offset?: number): T {
    return this.reader.decode(viewOf(bytes), offset) as T;
  }

  /** One value after another, each decoded when it is asked for. */
  records(bytes: Bytes, extent: Extent & Required<Pick<Extent, 'onFlaw'>>): Generator<Flawed, void>;
  records(bytes: Bytes, extent?: Extent): Generator<T, void>;
  records(bytes: Bytes, extent: Extent = {}): Generator<unknown, void> {
    return RecordIterator.of(() => this.reader.records(viewOf(bytes), extent));
  }

  /** Within a struct, `count` may be an expression over earlier fields. `*` is as many as fit. */
  array(count: Amount): Decoder<T[]> {
    const { type, options, standsAlone } = this.shape;
    if (standsAlone) throw new BytegridError('layout', `This struct ${standsAlone}, so it cannot form an array.`);
    if (options.count !== undefined) {
      throw new BytegridError('layout', 'Only numbers form arrays of arrays. Put the inner array in a struct.');
    }
    const parsed = typeof type === 'string' ? parseType(type) : null;
    if (!parsed || parsed.bits || parsed.length !== undefined || parsed.base.kind === 'cstring') {
      return new Decoder({ ...this.shape, options: { ...options, count } });
    }
    return new Decoder({
      ...this.shape,
      type: typeText({ ...parsed, dimensions: [String(count), ...parsed.dimensions] }),
    });
  }

  /** @internal */
  protected newReader(): LayoutReader {
    const { type, options, align } = this.shape;
    return new LayoutReader(validateLayout({ align, record: [['value', type, options]] }), true);
  }

  /** @internal */
  protected get reader(): LayoutReader {
    return (this.#reader ??= this.newReader());
  }
}

export function viewOf(bytes: Bytes): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // A number or an array would otherwise pass, as a length or as a copy.
  if (typeof bytes?.byteLength === 'number') return new Uint8Array(bytes);
  throw new BytegridError('usage', 'The bytes must be a Buffer, a typed array, a DataView or an ArrayBuffer.');
}
