/** A pause this long ends a run of edits, so that the next is a step of its own. */
const PAUSE_MS = 1200;
const MOST_STEPS = 300;

/** Keeps whole states for undo and redo. */
export class History<State> {
  #past: State[] = [];
  #future: State[] = [];
  #run: { name: string; at: number } | null = null;

  /** Notes the state before an edit. Edits in quick succession with the same `run`, as in typing, are one step. */
  record(before: State, run?: string, now = Date.now()): void {
    const continues = run !== undefined && this.#run?.name === run && now - this.#run.at < PAUSE_MS;
    if (!continues) this.#past = [...this.#past.slice(1 - MOST_STEPS), before];
    this.#future = [];
    this.#run = run === undefined ? null : { name: run, at: now };
  }

  undo(current: State): State | undefined {
    return this.#step(this.#past, this.#future, current);
  }

  redo(current: State): State | undefined {
    return this.#step(this.#future, this.#past, current);
  }

  #step(from: State[], to: State[], current: State): State | undefined {
    this.#run = null;
    if (from.length > 0) to.push(current);
    return from.pop();
  }
}
