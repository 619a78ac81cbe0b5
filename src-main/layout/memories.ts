/** Keeps track of the values that `previous` carries from one record or element to the next. */
import type { Formula, Memory, Operand } from './plan';

/** The record, or a list that is being compiled. */
export interface Repetition {
  /** The start that the paths of all the fields inside have in common. */
  prefix: string;
  indexSlot: number | null;
  memories: Memory[];
}

export class Memories {
  count = 0;
  /** The record, and then each list that encloses the field that is being compiled. */
  readonly repetitions: Repetition[] = [{ prefix: '', indexSlot: null, memories: [] }];
  readonly #byCall = new Map<Memory[], Map<string, Memory>>();

  /**
   * The memory for a call, which belongs to the innermost list that its value comes from, or else to the record. The
   * elements of a fixed array are each compiled from the same call, `place`, and share one. `keep` makes it count.
   */
  find(place: string, source: Formula): { memory: Memory; before: number; keep(): void } {
    const operands = [...source.operands.values()];
    const { memories } = this.repetitions.findLast((list) => operands.some(liesIn(list))) ?? this.repetitions[0];
    const byCall = this.#byCall.get(memories) ?? new Map<string, Memory>();
    const memory = byCall.get(place) ?? { index: -1, sources: [] };
    const last = memory.sources.at(-1);
    const isRepeat = last !== undefined && [...last.operands.values()].every((one, i) => isSame(one, operands[i]));
    const keep = (): void => {
      if (!isRepeat) memory.sources.push(source);
      if (memory.index >= 0) return;
      memory.index = this.count++;
      memories.push(memory);
      this.#byCall.set(memories, byCall.set(place, memory));
    };
    return { memory, before: memory.sources.length - Number(isRepeat), keep };
  }
}

function liesIn({ prefix, indexSlot }: Repetition): (operand: Operand) => boolean {
  return (operand) => {
    if (operand.kind === 'index') return operand.slot === indexSlot;
    return operand.kind === 'at' || (operand.kind === 'field' && operand.node.path.startsWith(prefix));
  };
}

function isSame(a: Operand, b: Operand): boolean {
  if (a.kind === 'field' && b.kind === 'field') return a.node === b.node;
  return a.kind === 'constant' && b.kind === 'constant' ? a.value === b.value : a.kind === b.kind && a.kind !== 'at';
}
