/** Helpers that make descriptors out of what a header says. */
import { field } from '../layout/fields';
import type { Descriptor, FieldOptions } from '../layout/format';
import { RECORDS, SKIPPED } from '../layout/table-names';

const LONGEST_NAME = 200;

/** Fields of one type, from names with spaces between them. */
export function fieldsOf(type: string, names: string, options?: FieldOptions): Descriptor {
  return names.split(/\s+/).map((name) => field(name, type, options));
}

export function complex(part: string): Descriptor {
  return fieldsOf(part, 'real imaginary');
}

/** Hands out the names of a layout's tables. They differ in more than letter case, as each may name a file. */
export class TableNames {
  readonly #taken = new Set([RECORDS, SKIPPED]);

  claim(wanted: string): string {
    const stem = wanted.slice(0, LONGEST_NAME).trim() || 'table';
    let name = stem;
    for (let repeat = 2; this.#taken.has(name.toLowerCase()); repeat++) name = `${stem}_${repeat}`;
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

/** Hands out the names of one struct's fields. A file's own names may be empty, endless or the same twice. */
export class Names {
  readonly #taken = new Set<string>();
  /** The last number given to each name, so that thousands of twins cost no more than thousands of others. */
  readonly #repeats = new Map<string, number>();

  /** The "a" of each "a.b" and "a[0]": a struct or array of that name could have a column that is spelled the same. */
  readonly #roots = new Set<string>();

  claim(wanted: string): string {
    const tidy = wanted.slice(0, LONGEST_NAME).trim() || 'field';
    const rootOf = (name: string): string => name.split(/[.[]/, 1)[0];
    const stem = this.#taken.has(rootOf(tidy)) ? tidy.replace(/[.[\]]/g, '_') : tidy;
    let name = stem;
    while (this.#taken.has(name) || this.#roots.has(name)) {
      const repeat = (this.#repeats.get(stem) ?? 1) + 1;
      this.#repeats.set(stem, repeat);
      name = `${stem}_${repeat}`;
    }
    this.#taken.add(name);
    if (rootOf(name) !== name) this.#roots.add(rootOf(name));
    return name;
  }
}
