import { field, padding } from '../layout/fields';
import type { Descriptor, Field } from '../layout/format';

/** Collects the fields of one struct, and adds `pad` or `at` wherever a field does not simply follow the one before. */
export class FieldList {
  private readonly fields: Descriptor = [];
  private cursor = 0;
  private furthest = 0;

  add(offset: number, size: number, [name, type, options]: Field): void {
    const isPadded = offset > this.cursor && this.cursor === this.furthest;
    if (isPadded) this.fields.push(padding(offset - this.cursor));
    this.addInPlace([name, type, isPadded || offset === this.cursor ? options : { at: offset, ...options }]);
    this.cursor = offset + size;
    this.furthest = Math.max(this.furthest, this.cursor);
  }

  /** Adds a bit-field to the unit of the one before. */
  addInPlace(given: Field): void {
    this.fields.push(field(...given));
  }

  finish(size: number): Descriptor {
    if (size > this.furthest) this.add(this.furthest, size - this.furthest, padding(size - this.furthest));
    return this.fields;
  }
}
