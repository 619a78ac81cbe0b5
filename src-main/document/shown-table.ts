/** Which of a file's tables the window shows, as its layout changes and its rows are found. */
import type { Dataset } from '../decode/dataset';
import type { TableEntry } from '../protocol';

export class ShownTable {
  name: string | null = null;
  /** The table that the user last asked for. It is shown whenever the layout has it. */
  #wanted: string | undefined;
  /** Whether the table was chosen for the user before any was known to have rows. */
  #isProvisional = false;

  want(name: string): void {
    this.#wanted = name;
    this.#isProvisional = false;
  }

  /** Chooses among the tables of a new dataset. Gives the name that the chosen one had among the `earlier` tables. */
  choose(dataset: Pick<Dataset, 'tables' | 'firstTable'>, earlier: TableEntry[]): { name: string; was: string } {
    const names = dataset.tables.map(({ name }) => name);
    const before = this.name;
    const inItsPlace = names[earlier.findIndex(({ name }) => name === before)];
    const isRenamed =
      before !== null &&
      !names.includes(before) &&
      names.length === earlier.length &&
      !earlier.some(({ name }) => name === inItsPlace);
    if (isRenamed && this.#wanted === before) this.#wanted = inItsPlace;
    // When a layout gains its first tables, one of those is of more interest than what is left of the records.
    const gainsTables = dataset.tables[0].kind === 'field' && earlier[0]?.kind !== 'field';
    const kept = [this.#wanted, isRenamed ? inItsPlace : undefined, gainsTables ? undefined : before].find(
      (name): name is string => names.includes(name as string),
    );
    this.#isProvisional = kept === undefined || (this.#isProvisional && kept !== this.#wanted);
    this.name = kept ?? dataset.firstTable.name;
    return { name: this.name, was: isRenamed && this.name === inItsPlace ? before : this.name };
  }

  /** Gives the first table that has turned out to have rows, once, if that is not the one which was provisionally shown. */
  reconsider({ firstTable }: Dataset): string | undefined {
    if (!this.#isProvisional || firstTable.count === 0) return undefined;
    this.#isProvisional = false;
    return firstTable.name === this.name ? undefined : firstTable.name;
  }
}
