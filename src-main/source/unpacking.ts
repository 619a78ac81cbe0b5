/**
 * Packed files and standard input give their bytes in order and once, but rows need any byte at any time. So a job
 * writes the contents to a spool, which is read as a file that grows:
 *
 *     file or pipe ─► PackedInput ─► decoder ─► Spool ─► a SpoolSource for each moment
 *
 * The job runs on the calling thread in short steps, while Node's own threads inflate and write.
 */
import { setImmediate } from 'node:timers/promises';
import { BytegridError, cancelled, toFault } from '../messages/errors';
import { plural } from '../messages/wording';
import type { Origin } from './origin';
import { contentsOf } from './packed/decoders';
import { PackedInput, StreamFault } from './packed/input';
import { PACKING_NAMES, type PackingKind, packingOfHead } from './packed/signatures';
import type { Flaw, Source } from './source';
import { Spool } from './spool';
import { SpoolSource } from './spool-source';

/** Bytes to unpack, with the name that messages give them. */
export interface Packed {
  name: string;
  input: PackedInput;
  origin: Origin | null;
}

/** Any file may unpack to this much, which holds every image with 32-bit addresses. */
const ALWAYS_ALLOWED = 2 ** 32;
/** Past that, the contents may be this many times the packed bytes read so far, which is more than gzip can reach. */
const LARGEST_RATIO = 1100;
/** The job yields to the event loop at least this often. */
const YIELD_MS = 8;

export function packedSource(name: string, source: Source): Packed {
  return { name, input: PackedInput.of(source), origin: source.origin };
}

export class Unpacking {
  /** Resolves when the job has ended, whether or not it failed. */
  ended: Promise<void>;
  isRunning = true;
  /** Why the job did not reach the end of its input: a full disk, a limit, a change to the file, or `stop`. */
  failure: unknown = null;
  flaw: Flaw | undefined;
  /** This is called when there are more bytes, and when the job ends. */
  onProgress = (): void => {};
  readonly #spool = new Spool(() => this.#progressed());
  #packed: Packed;
  #isStopped = false;
  readonly #waiting: (() => void)[] = [];

  /** Starts the job. With no kind, the bytes are spooled as they are. */
  constructor(
    packed: Packed,
    readonly kind: PackingKind | null,
  ) {
    this.#packed = packed;
    this.ended = this.#run();
  }

  /** The bytes that can be read so far. */
  get size(): number {
    return this.#spool.size;
  }

  /** The fraction of the input that has been unpacked, from 0 to 1. It stays 0 if the input's size is not known. */
  get fraction(): number {
    const { offset, size } = this.#packed.input;
    return size ? offset / size : 0;
  }

  /** The contents so far. The caller closes the source. */
  snapshot(): SpoolSource {
    const { origin } = this.#packed;
    return new SpoolSource({ ...this.#spool.recipe, stamp: origin?.stamp ?? null }, origin, this.flaw);
  }

  /** Waits until `size` bytes can be read, or the job has ended. Throws its failure if that leaves fewer. */
  async reach(size: number): Promise<void> {
    while (this.isRunning && this.size < size) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    if (this.failure && this.size < size) throw this.failure;
  }

  /**
   * Goes on, after the job has ended, with a packed file that has grown. A decoder cannot start in the middle, so the
   * earlier contents are made again and compared. The job fails as `changed` if they differ.
   */
  resume(packed: Packed): void {
    this.#packed = packed;
    this.isRunning = true;
    this.ended = this.#run();
  }

  /** Ends the job soon, and keeps the contents so far. */
  stop(): void {
    this.#isStopped = true;
  }

  /** Stops the job and frees the spool. No snapshot can be read after this. */
  close(): void {
    this.stop();
    this.#spool.close();
  }

  async #run(): Promise<void> {
    try {
      const fault = await this.#fillSpool();
      await this.#spool.flush();
      // A file that was rewritten under the decoder looks damaged, and must not be blamed for that.
      this.#packed.origin?.assertUnchanged();
      this.flaw = fault ? this.#flawOf(fault) : undefined;
    } catch (error) {
      this.failure = error;
      await this.#spool.flush().catch(() => {});
      const cause = this.#isStopped ? 'Unpacking was stopped.' : toFault(error).message;
      const rest = this.size > 0 ? ` These are only the first ${plural(this.size, 'byte')} of the contents.` : '';
      this.flaw = { verdict: 'fatal', note: cause + rest };
    }
    this.isRunning = false;
    this.#progressed();
  }

  async #fillSpool(): Promise<StreamFault | null> {
    const { name, input } = this.#packed;
    const known = this.size;
    let made = 0;
    let nextYield = 0;
    try {
      for await (const piece of contentsOf(input, this.kind)) {
        if (performance.now() > nextYield) {
          await setImmediate();
          nextYield = performance.now() + YIELD_MS;
        }
        if (this.#isStopped) throw cancelled();
        const repeated = piece.subarray(0, Math.max(0, known - made));
        if (repeated.length > 0 && !this.#spool.holds(made, repeated)) {
          throw new BytegridError('changed', `The contents of "${name}" changed while they were being read.`);
        }
        this.#checkLimit((made += piece.length));
        await this.#spool.append(piece.subarray(repeated.length));
      }
      return null;
    } catch (error) {
      if (error instanceof StreamFault) return error;
      throw error;
    }
  }

  #checkLimit(made: number): void {
    const { name, input } = this.#packed;
    const given = Number(process.env.BYTEGRID_UNPACK_LIMIT);
    const limit = given > 0 ? given : Math.max(ALWAYS_ALLOWED, LARGEST_RATIO * input.offset);
    if (made <= limit) return;
    throw new BytegridError(
      'data',
      `"${name}" unpacks to more than ${plural(limit, 'byte')}, the limit${given > 0 ? '' : ' for data that is packed so tightly'}. ` +
        'Set BYTEGRID_UNPACK_LIMIT to a larger number of bytes to go on.',
    );
  }

  /** Throws if the fault leaves nothing to show. */
  #flawOf({ kind, message }: StreamFault): Flaw {
    const { name, input } = this.#packed;
    const format = this.kind ? PACKING_NAMES[this.kind] : '';
    const unpacked = plural(this.size, 'byte');
    if (kind === 'cut-short') {
      return {
        verdict: 'faulty',
        note: `The file is cut short: as ${format}, it unpacks to ${unpacked} and breaks off.`,
      };
    }
    if (kind === 'trailing') {
      return { verdict: 'faulty', note: `What follows the ${format} data is left out: ${message} of the packed file.` };
    }
    const problem = `Cannot unpack "${name}" as ${format}: ${message}.`;
    if (this.size === 0) {
      const likely = packingOfHead(input.head);
      const hint =
        likely && likely !== this.kind ? ` It looks like ${PACKING_NAMES[likely]}: unpack it as ${likely}.` : '';
      throw new BytegridError('data', problem + hint);
    }
    const doubt = kind === 'damaged' ? ', and they may be wrong' : '';
    return { verdict: 'fatal', note: `${problem} There are only the ${unpacked} that came before that${doubt}.` };
  }

  #progressed(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
    this.onProgress();
  }
}
