/** Makes the columns of a plan, and sorts them into its tables. */
import type { Column } from './column';
import { hasTableWithin, type Item } from './items';
import { LIMITS } from './limits';
import type { Leaf, TablePlan } from './plan';
import type { Appearance, Appearances } from './scalar';
import { TableBuilder } from './table-builder';
import { grouped } from '../messages/wording';

export class Columns {
  readonly tables: TablePlan[];
  #table: TablePlan;
  /**
   * The builder of the innermost table. Within a list that is one cell, it only gathers what the tables in there carry.
   */
  #builder: TableBuilder | null;
  #carried = 0;

  constructor(own: TableBuilder) {
    this.#builder = own;
    this.#table = own.plan;
    this.tables = [own.plan];
  }

  /** Compiles the struct or the element of an item that is a table. */
  inTable<T>(item: Item, name: string, path: string, compile: () => T): [T, TablePlan] {
    const builder = new TableBuilder(name, path, item.field, this.#builder?.plan);
    const outer = this.#table;
    builder.plan.parent = outer;
    this.tables.push((this.#table = builder.plan));
    const result = this.#using(builder, item, compile);
    builder.close();
    this.#table = outer;
    return [result, builder.plan];
  }

  /** Compiles the element of a list that is one cell. */
  inCell<T>(item: Item, compile: () => T): T {
    return this.#using((hasTableWithin(item) && this.#builder?.forCell()) || null, item, compile);
  }

  /** `offset` is from the start of the record, when that is fixed. */
  add(item: Item, node: Leaf, offset: number | null, type: string, appearances: Appearances): Column | null {
    if (item.hidden) return null;
    const builder = this.#builder;
    const { unit, note } = item.options;
    const name = builder?.nameOf(node.path, item.name) ?? node.path;
    const isPlain = node.position.slot === 0 && !node.walked && (node.kind === 'list' || node.formula === null);
    // Whole literals, as spreads and getters here made a wide layout several times slower to compile.
    const make = ({ storage, show, optional }: Appearance, isScaled: boolean): Omit<Column, 'raw'> => ({
      index: builder?.plan.columns.length ?? -1,
      name,
      type,
      field: item.field,
      offset,
      size: node.size,
      storage,
      integer: isScaled ? null : appearances.integer,
      range: isScaled ? undefined : appearances.range,
      optional: optional || isScaled || !isPlain || appearances.stored.storage === 'boxed',
      show,
      unit,
      note,
    });
    const raw = make(appearances.stored, false) as Column;
    Object.assign(raw, { raw });
    const column = appearances.shown
      ? Object.assign(make(appearances.shown, appearances.scaling !== null), { raw })
      : raw;
    builder?.add(column, node, item.location);
    return column;
  }

  #using<T>(builder: TableBuilder | null, { location }: Item, compile: () => T): T {
    this.#carried += builder?.plan.columns.length ?? 0;
    if (this.#carried > LIMITS.carriedColumns) {
      location.fail(`The tables carry too many columns between them: the limit is ${grouped(LIMITS.carriedColumns)}.`);
    }
    const outer = this.#builder;
    this.#builder = builder;
    const result = compile();
    this.#builder = outer;
    return result;
  }
}
