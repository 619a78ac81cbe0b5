/**
 * Gathers the neighbouring fields of a struct of which a record can have only one, such as its kinds of message. One
 * look-up then finds the one that it has, and kinds that nothing else refers to share their slots. So a record costs the
 * same to walk however many kinds there are.
 */
import { commonFields, keysOf, type Key } from './keys';
import type { Case, CaseTree, Choice, Formula } from './plan';

/** Hands out the numbers of a plan's slots. Slot 0 is the start of the record. */
export class Slots {
  next = 1;
  count = 1;

  readonly take = (): number => {
    this.count = Math.max(this.count, this.next + 1);
    return this.next++;
  };
}

export class ChoiceBuilder {
  #choice: Choice | null = null;
  #caseCount = 0;
  /** The first of the slots that the last case shares with the next, or null if it shares none. */
  #firstShared: number | null = null;
  /** The end of the slots that any case has taken. */
  #end = 0;

  constructor(private readonly slots: Slots) {}

  /**
   * This must be called before each field is compiled. `isPrivate` says that nothing outside the field reads its slots.
   */
  caseOf(test: Formula | boolean, isPrivate: boolean): Case | undefined {
    const { slots } = this;
    const firstShared = this.#firstShared;
    this.close();
    const { keys, isExact } = typeof test === 'boolean' ? { keys: [], isExact: false } : keysOf(test);
    const fields = commonFields(keys);
    const last = this.#choice;
    const joins = last?.fields.every((field) => fields.includes(field)) && !keys.some((key) => isTaken(last, key));
    if (!joins) {
      this.#choice = fields.length > 0 ? { slot: slots.take(), fields, cases: new Map() } : null;
      this.#caseCount = 0;
    }
    const choice = this.#choice;
    if (!choice) return undefined;

    const number = this.#caseCount++;
    for (const key of keys) treeOf(choice, key).set(lastValue(choice, key), number);
    if (isPrivate) this.#firstShared = slots.next = (joins ? firstShared : null) ?? slots.next;
    return { choice, number, isExact: isExact && keys.every((key) => key.size === choice.fields.length) };
  }

  /** Call it after the last field, so that later slots follow those of every case. */
  close(): void {
    this.#end = this.slots.next = Math.max(this.#end, this.slots.next);
    this.#firstShared = null;
  }
}

function isTaken(choice: Choice, key: Key): boolean {
  return treeOf(choice, key).has(lastValue(choice, key));
}

function lastValue({ fields }: Choice, key: Key): Parameters<CaseTree['get']>[0] {
  return key.get(fields[fields.length - 1]) ?? null;
}

/** The branch that holds the cases of a key's last value. */
function treeOf({ fields, cases }: Choice, key: Key): CaseTree {
  return fields.slice(0, -1).reduce((tree, field) => {
    const value = key.get(field) ?? null;
    if (!tree.has(value)) tree.set(value, new Map());
    return tree.get(value) as CaseTree;
  }, cases);
}
