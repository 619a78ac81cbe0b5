/** Helpers for logs that define their own kinds of message, anywhere in the file. */
import { field } from '../layout/fields';
import type { Field } from '../layout/format';
import type { Source } from '../source/source';
import { namedCrc } from './block';
import { damaged } from './known-format';

/** This many definitions fit in one expression. */
const MOST_DEFINITIONS = 2000;
const WINDOW_BYTES = 256 * 1024;

/** Joins conditions with `||`, nested evenly so that thousands stay within the limit on an expression's depth. */
export function anyOf(conditions: string[]): string {
  if (conditions.length <= 32) return conditions.join(' || ') || 'false';
  const half = conditions.length >> 1;
  return `(${anyOf(conditions.slice(0, half))}) || (${anyOf(conditions.slice(half))})`;
}

/** Moves through a file from start to end, with the bytes round one offset at hand. */
export class Window {
  readonly bytes = Buffer.allocUnsafeSlow(WINDOW_BYTES + 16);
  readonly view = new DataView(this.bytes.buffer);
  #origin = 0;
  #end = 0;

  constructor(readonly source: Source) {}

  /** Gives the position in `bytes` of an offset. `length` bytes from there are loaded, as far as the file has them. */
  at(offset: number, length: number): number {
    if (offset < this.#origin || (offset + length > this.#end && this.#end < this.source.size)) {
      const size = Math.max(0, Math.min(WINDOW_BYTES, this.source.size - offset));
      this.source.read(offset, this.bytes.subarray(0, size));
      this.bytes.fill(0, size, size + 16);
      this.#origin = offset;
      this.#end = offset + size;
    }
    return offset - this.#origin;
  }

  /** One character a byte, up to the first NUL. */
  text(from: number, to: number): string {
    return this.bytes.toString('latin1', from, to).split('\0', 1)[0];
  }
}

/**
 * The checksums of the definitions that a layout was made from. The layout requires each definition that it meets to be
 * one of them, so it never misreads another log, and it shows where a log has more definitions than were looked at.
 */
export class Fingerprints {
  readonly #found: { crc: number; place: number }[] = [];
  readonly #crcs = new Set<number>();
  readonly #crc = namedCrc('CRC-32');

  constructor(private readonly format: string) {}

  /** `place` tells where the definition is, in the terms of the expression that `guard` may be given. */
  add({ bytes, view }: Window, from: number, to: number, place: number): void {
    const crc = Number(this.#crc(bytes, view, from, to));
    if (this.#crcs.add(crc).size > MOST_DEFINITIONS) this.#refuse();
    if (this.#found.length <= MOST_DEFINITIONS) this.#found.push({ crc, place });
  }

  /**
   * A field for the end of a record, which holds for the bytes from `from` on if `condition` does. With `place`, each
   * definition must also be where it was, as the meaning of the records then depends on their order.
   */
  guard(condition: string, from: string, place?: string): Field {
    if (place !== undefined && this.#found.length > MOST_DEFINITIONS) this.#refuse();
    const known = place === undefined ? [...this.#crcs] : this.#found.map((each) => each.crc + each.place);
    return field('definition', 'calc', {
      if: condition,
      value: `crc('CRC-32', ${from}, $at)${place === undefined ? '' : ` + ${place}`}`,
      require: anyOf(known.map((value) => `definition == ${value}`)),
      hidden: true,
    });
  }

  #refuse(): never {
    throw damaged(this.format, 'it has more than the limit of 2,000 definitions');
  }
}

/** Which kind of message each number stands for. A log may give a number to another kind part of the way through. */
export class Numbering<Kind> {
  /** Whether any number has stood for two kinds. */
  isReused = false;
  readonly #uses = new Map<number, { kind: Kind; from: number }[]>();

  assign(id: number, kind: Kind, offset: number): void {
    const uses = this.#uses.get(id) ?? [];
    if (uses.at(-1)?.kind === kind) return;
    this.isReused ||= uses.length > 0;
    this.#uses.set(id, [...uses, { kind, from: offset }]);
  }

  /**
   * Gives, for each kind, the condition under which a record is of that kind. The record's number is in the field
   * `name`.
   */
  conditions(name: string): Map<Kind, string> {
    const byKind = new Map<Kind, string[]>();
    for (const [id, uses] of this.#uses) {
      uses.forEach(({ kind, from }, i) => {
        const after = i > 0 ? ` && $offset > ${from}` : '';
        const before = i + 1 < uses.length ? ` && $offset < ${uses[i + 1].from}` : '';
        byKind.set(kind, [...(byKind.get(kind) ?? []), `${name} == ${id}${after}${before}`]);
      });
    }
    return new Map([...byKind].map(([kind, conditions]) => [kind, anyOf(conditions)]));
  }
}
