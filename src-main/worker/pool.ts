/**
 * Worker threads. No pool library is used, because tasks must start in the order given, and the command line cannot
 * spare the start-up time. For the same reason this imports only types from the engine, so threads can start while that loads.
 */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Dataset } from '../decode/dataset';
import type { Table } from '../decode/table';
import type { Runner, Task } from '../jobs/job';
import { BytegridError, cancelled, fromFault } from '../messages/errors';
import type { DatasetRecipe, Outcome, Request, ThreadSettings } from './messages';
import { recipeOfTable } from './table-recipe';

/** More threads would only wait for the disk, and each has its own memory. */
const MOST_THREADS = 8;
/** Left to itself, V8 widens a thread's nursery the longer a job runs, which takes memory and gains no speed here. */
const HEAP = { maxYoungGenerationSizeMb: 6 };

/** The failure of a task whose thread died. The next task gets a new thread. */
class ThreadLost extends BytegridError {
  constructor(cause: string) {
    super('internal', `Work in the background stopped unexpectedly (${cause}). Try again.`);
  }
}

/**
 * Runs work again if its thread dies, so the work must be safe to repeat. It gives up on work that kills every thread
 * that it gets.
 */
export async function outlivingThreads<T>(work: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ThreadLost) || tries === 3) throw error;
    }
  }
}

interface Pending {
  request: Request;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Runs tasks on tables of files. Threads start when they are needed, and an idle one keeps no process alive. */
export class Pool implements Runner {
  readonly threads: number;
  readonly #settings: ThreadSettings;
  readonly #queue: Pending[] = [];
  /** Each thread, with the task that it is running. */
  readonly #running = new Map<Worker, Pending | null>();
  #closed = false;

  constructor(
    private readonly script: string,
    { threads = Math.min(MOST_THREADS, availableParallelism()), background = false, preloads = false } = {},
  ) {
    this.threads = threads;
    this.#settings = { background, preloads };
  }

  run<Args, Result>(table: Table, task: Task<Args, Result>, args: Args): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw cancelled();
      const { dataset } = table;
      const request = {
        task: task.name,
        args,
        dataset: recipeOf(dataset),
        index: dataset.index,
        table: recipeOfTable(table),
      };
      this.#queue.push({ request, resolve, reject });
      this.#dispatch();
    });
  }

  warm(): void {
    while (this.#running.size < this.threads) this.#start();
  }

  closeTables(): void {
    for (const worker of this.#running.keys()) worker.postMessage('close-tables' satisfies Request);
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const pending of this.#queue.splice(0)) pending.reject(cancelled());
    await Promise.all([...this.#running.keys()].map((worker) => worker.terminate()));
  }

  #dispatch(): void {
    while (this.#queue.length > 0) {
      const idle = this.#idle();
      if (!idle && this.#running.size >= this.threads) return;
      const pending = this.#queue.shift() as Pending;
      try {
        // Starting throws when the system has no thread to spare.
        const worker = idle ?? this.#start();
        worker.postMessage(pending.request);
        worker.ref();
        this.#running.set(worker, pending);
      } catch (error) {
        pending.reject(error);
      }
    }
  }

  #idle(): Worker | undefined {
    for (const [worker, pending] of this.#running) if (!pending) return worker;
    return undefined;
  }

  #start(): Worker {
    // With `stdout` unset, Node would take over the process's own, which an export writes to directly.
    const worker = new Worker(this.script, { workerData: this.#settings, stdout: true, resourceLimits: HEAP });
    let cause = 'its thread was ended';
    worker.on('message', (outcome: Outcome) => {
      const pending = this.#running.get(worker);
      this.#running.set(worker, null);
      // `close` is waiting for the exit, for which the process must stay.
      if (!this.#closed) worker.unref();
      this.#dispatch();
      if ('fault' in outcome) pending?.reject(fromFault(outcome.fault));
      else pending?.resolve(outcome.result);
    });
    worker.on('error', (error) => (cause = error.message));
    // A reply that cannot be read comes as this event alone, and its task would wait for ever.
    worker.on('messageerror', (error) => {
      cause = error.message;
      void worker.terminate();
    });
    worker.on('exit', () => {
      const pending = this.#running.get(worker);
      this.#running.delete(worker);
      pending?.reject(this.#closed ? cancelled() : new ThreadLost(cause));
      this.#dispatch();
    });
    worker.unref();
    this.#running.set(worker, null);
    return worker;
  }
}

const recipes = new WeakMap<Dataset, DatasetRecipe>();
let lastId = 0;

function recipeOf(dataset: Dataset): DatasetRecipe {
  let recipe = recipes.get(dataset);
  if (!recipe) {
    const source = dataset.source.recipe;
    if (!source) throw new Error('Bytes in memory cannot be read by another thread.');
    recipe = { id: ++lastId, source, layout: JSON.stringify(dataset.layout) };
    recipes.set(dataset, recipe);
  }
  return recipe;
}
