/** Gathers the columns of one table while its fields are compiled. */
import type { Column } from './column';
import { LIMITS } from './limits';
import type { Leaf, TablePlan } from './plan';
import type { LayoutLocation } from './location';
import { grouped, quoted } from '../messages/wording';

/** Comes before the name of a carried column when a column of the table itself has that name. */
const CARRIED_PREFIX = 'record.';

export class TableBuilder {
  readonly plan: TablePlan;
  /** How many of the columns it carries from the structs that enclose it. */
  readonly #carried: number;
  readonly #names = new Set<string>();

  /** `path` is that of the table's struct or element, which the names of its columns leave out. */
  constructor(
    name: string,
    private readonly path: string,
    field: number[],
    outer?: TablePlan,
    private readonly isForCell = false,
  ) {
    const columns = outer?.columns.slice() ?? [];
    const leaves = outer?.leaves.slice() ?? [];
    this.plan = { name, columns, leaves, parent: null, field };
    this.#carried = columns.length;
  }

  /** Gives a builder that goes on from this one within a list that is one cell. This table gains nothing from it. */
  forCell(): TableBuilder {
    return new TableBuilder(this.plan.name, this.path, this.plan.field, this.plan, true);
  }

  /** `fieldName` names the column of an array of numbers, whose path has nothing below the table's. */
  nameOf(path: string, fieldName: string): string {
    const below = this.isForCell ? path.slice(this.path.length).replaceAll('[].', '.') : path.slice(this.path.length);
    if (this.path === '') return below;
    return below.startsWith('.') ? below.slice(1) : fieldName + below;
  }

  add(column: Column, node: Leaf, location: LayoutLocation): void {
    if (this.#names.has(column.name)) location.at(0).fail(`Two columns are named ${quoted(column.name)}. Rename one.`);
    if (this.plan.columns.length === LIMITS.columns) {
      location.fail(`The layout has too many columns: the limit is ${grouped(LIMITS.columns)}.`);
    }
    this.#names.add(column.name);
    this.plan.columns.push(column);
    this.plan.leaves.push(node);
  }

  /** Gives each carried column a name that is free. Where two have the same name, the inner one keeps it. */
  close(): void {
    const { columns } = this.plan;
    for (let index = this.#carried - 1; index >= 0; index--) {
      let { name } = columns[index];
      while (this.#names.has(name)) name = CARRIED_PREFIX + name;
      this.#names.add(name);
      if (name !== columns[index].name) columns[index] = renamed(columns[index], name);
    }
  }
}

function renamed(column: Column, name: string): Column {
  const raw: Column = { ...column.raw, name };
  Object.assign(raw, { raw });
  return column === column.raw ? raw : { ...column, name, raw };
}
