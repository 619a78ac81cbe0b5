import { untrack } from 'svelte';
import type { Fault, JobInfo, Reply } from '../../src-main/protocol';
import { call } from '../bridge';
import { doc } from '../state/document.svelte';

/** Long enough that walking across columns or typing a layout starts no scans. */
const PAUSE_MS = 180;
/** A file up to this size is read through at once. */
const SMALL_FILE = 2e7;
/** After a file has grown, a scan rests this many times as long as it ran, and at least a second. */
const REST = 4;
const MOST_KEPT = 64;

export interface Question<Answer> {
  /** Everything that the answer depends on, but for the file's growth. */
  key: string;
  ask(): Promise<Reply<Answer>>;
}

/** The answer to a question that takes a pass over the file. It is never the answer to an earlier question. */
export class Scan<Answer> {
  /** The newest answer comes first. */
  #answers = $state.raw<{ key: string; reply: Reply<Answer>; positions: number }[]>([]);
  #question: () => Question<Answer> | null;
  #restUntil = 0;

  readonly #key = $derived.by(() => this.#question()?.key);
  readonly #known = $derived(this.#answers.find(({ key }) => key === this.#key));
  readonly answer = $derived(this.#known?.reply.ok ? this.#known.reply.value : null);
  readonly fault: Fault | null = $derived(this.#known?.reply.ok === false ? this.#known.reply.fault : null);
  /** Whether the view has gained rows that the answer does not cover. */
  readonly behind = $derived(this.#known?.reply.ok === true && this.#known.positions < doc.positions);
  readonly #needed = $derived(this.#key !== undefined && (!this.#known || this.behind));

  /** Asks only while `wanted`. `oncancel` hears when the user stops the job. Must be made while a component starts. */
  constructor(
    private readonly kind: JobInfo['kind'],
    question: () => Question<Answer> | null,
    wanted: () => boolean,
    private readonly oncancel: () => void,
  ) {
    this.#question = question;
    const asking = $derived(this.#needed && wanted());
    $effect(() => {
      void [this.#key, this.#known];
      const asked = untrack(question);
      if (asking && asked) return untrack(() => this.#start(asked));
    });
  }

  get progress(): number {
    return doc.job(this.kind)?.progress ?? 0;
  }

  /** Gives the way to give up. */
  #start(question: Question<Answer>): () => void {
    let state: 'waiting' | 'running' | 'over' = 'waiting';
    const run = async (): Promise<void> => {
      state = 'running';
      const began = performance.now();
      const before = doc.complete ? doc.positions : null;
      const reply = await question.ask();
      if (state !== 'running') return;
      state = 'over';
      this.#restUntil = performance.now() + Math.max(1000, REST * (performance.now() - began));
      if (!reply.ok && reply.fault.kind === 'cancelled') return this.oncancel();
      const known = { key: question.key, reply, positions: before ?? doc.positions };
      this.#answers = [known, ...this.#answers].slice(0, MOST_KEPT);
    };
    const pause = doc.size > SMALL_FILE ? PAUSE_MS : 0;
    const timer = setTimeout(run, this.behind ? this.#restUntil - performance.now() : pause);
    return () => {
      clearTimeout(timer);
      const job = state === 'running' && doc.job(this.kind);
      if (job) void call('cancel', { job: job.id });
      state = 'over';
    };
  }
}
