/** Threads share the process's descriptors, so each task writes its own chunk of the output, when its turn comes. */
import type { Job, Task } from '../jobs/job';
import { errorCode } from '../source/error-code';
import { fileError } from '../source/file-errors';
import { writeSome } from './console';

/** A task's place in the order in which chunks are written. */
export interface Turn {
  fd: number;
  /** The name by which messages refer to the output. */
  name: string;
  number: number;
  /** This shared memory holds the number of the chunk that may be written now, or why none may. */
  current: Int32Array;
}

const STOPPED = -1;
const READER_GONE = -2;

/** Starts the tasks that write one output. Once one fails or the job is cancelled, no other writes or waits. */
export class Turns {
  readonly #current = new Int32Array(new SharedArrayBuffer(4));
  readonly #running = new Set<Promise<unknown>>();
  readonly #stop = (): void => stop(this.#current, STOPPED);
  #failure: { error: unknown } | null = null;
  #started = 0;

  constructor(
    private readonly job: Job,
    readonly output: { fd: number; name: string },
  ) {
    job.signal.addEventListener('abort', this.#stop);
  }

  /** Whether the output is a pipe that nobody reads any more. */
  get readerGone(): boolean {
    return Atomics.load(this.#current, 0) === READER_GONE;
  }

  run<Args, Result>(task: Task<Args & { turn: Turn }, Result>, args: Args): Promise<Result> {
    const turn = { fd: this.output.fd, name: this.output.name, number: this.#started++, current: this.#current };
    const result = this.job.runner.run(this.job.table, task, { ...args, turn });
    const ended = result
      .catch((error: unknown) => {
        this.#failure ??= { error };
        this.#stop();
      })
      .finally(() => this.#running.delete(ended));
    this.#running.add(ended);
    return result;
  }

  /** Queues bytes that are ready, such as a header. A failure shows in `flush`. */
  write(bytes: Uint8Array): void {
    void this.run(writeBytesTask, { bytes });
  }

  /** Waits for all that was started, and throws unless all of it was written or its reader has gone. */
  async flush(): Promise<void> {
    await this.#drain();
    this.job.signal.throwIfAborted();
    if (this.#failure) throw this.#failure.error;
  }

  /** Stops the writing. Once it has resolved, no thread uses the descriptor. */
  async stop(): Promise<void> {
    this.#stop();
    await this.#drain();
  }

  async #drain(): Promise<void> {
    await Promise.all(this.#running);
    this.job.signal.removeEventListener('abort', this.#stop);
  }
}

/** Writes one or more pieces once the chunks before them are out. Gives their length, or null if the export has stopped. */
export function writeInTurn(turn: Turn, pieces: Iterable<Uint8Array>): number | null {
  if (Atomics.load(turn.current, 0) < 0) return null;
  let length = 0;
  for (const piece of pieces) {
    if (!writeWhenDue(turn, piece)) return null;
    length += piece.length;
  }
  return passTurn(turn) ? length : null;
}

/** Writes a piece once the chunks before it are out. Gives false if the export has stopped. */
export function writeWhenDue(turn: Turn, piece: Uint8Array): boolean {
  return waitFor(turn) && writeAll(turn, piece);
}

/** Lets the next chunk be written. Gives false if the export has stopped. */
export function passTurn(turn: Turn): boolean {
  if (!waitFor(turn)) return false;
  Atomics.compareExchange(turn.current, 0, turn.number, turn.number + 1);
  Atomics.notify(turn.current, 0);
  return true;
}

export const writeBytesTask: Task<{ bytes: Uint8Array; turn: Turn }, number | null> = {
  name: 'export-bytes',
  run: (_table, { bytes, turn }) => writeInTurn(turn, [bytes]),
};

/** Tasks start in order, so the one that is waited for is always running. */
function waitFor({ current, number }: Turn): boolean {
  for (;;) {
    const now = Atomics.load(current, 0);
    if (now === number || now < 0) return now === number;
    Atomics.wait(current, 0, now);
  }
}

const SHORTEST_PAUSE_MS = 0.01;
const LONGEST_PAUSE_MS = 50;

function writeAll({ fd, name, number, current }: Turn, bytes: Uint8Array): boolean {
  let pause = SHORTEST_PAUSE_MS;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSome(fd, bytes.subarray(done, done + 2 ** 30));
      pause = SHORTEST_PAUSE_MS;
    } catch (error) {
      const code = errorCode(error);
      if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') stop(current, READER_GONE);
      else if (code !== 'EAGAIN') throw fileError(error, name, 'write');
      // A full pipe that does not block. Node cannot wait on a descriptor here, so this sleeps, unless it is stopped.
      if (Atomics.wait(current, 0, number, pause) === 'not-equal') return false;
      pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
    }
  }
  return true;
}

function stop(current: Int32Array, reason: number): void {
  if (Atomics.load(current, 0) >= 0) Atomics.store(current, 0, reason);
  Atomics.notify(current, 0);
}
