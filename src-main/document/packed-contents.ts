import { basename } from 'node:path';
import { toFault } from '../messages/errors';
import { FileSource } from '../source/file';
import type { PackingKind } from '../source/packed/signatures';
import type { OpenSource, Source } from '../source/source';
import type { FileStamp } from '../source/stamp';
import { packedSource, Unpacking } from '../source/unpacking';
import type { JobList } from './job-list';

/** New rows are shown no more often than this. */
const SHOW_MS = 100;
/** A packed file that keeps growing is unpacked again each time, after a rest this many times as long as that took. */
const REST = 2;

/** The contents of a window's packed file: a job that the user sees and can cancel, and that follows the file's growth. */
export class PackedContents {
  /** Whether the file is being unpacked for the first time, so that the rows so far are not yet all that it holds. */
  isUnpacking = true;
  readonly job: Unpacking;
  /** The file as it was when the latest pass began, and as it is now. */
  #unpacked: FileStamp;
  #latest: FileStamp;
  #isResting = false;
  #showing: NodeJS.Timeout | undefined;

  /** `touched` is called when `isAheadOf` is worth asking. */
  constructor(
    stamp: FileStamp,
    readonly kind: PackingKind,
    private readonly jobs: JobList,
    private readonly touched: () => void,
  ) {
    this.#unpacked = this.#latest = stamp;
    const file = FileSource.reopen(stamp);
    try {
      this.job = new Unpacking(packedSource(basename(stamp.path), file), kind);
    } catch (error) {
      file.close();
      throw error;
    }
    void this.#track(file);
  }

  /** Whether the file changed in a way that makes the contents so far wrong. */
  get isOutdated(): boolean {
    return this.job.failure !== null && toFault(this.job.failure).kind === 'changed';
  }

  snapshot(): OpenSource {
    return this.job.snapshot();
  }

  isAheadOf(snapshot: Source): boolean {
    return this.job.size > snapshot.size || this.job.flaw !== snapshot.flaw;
  }

  /** Takes note of the file after it has grown. */
  follow(stamp: FileStamp): void {
    this.#latest = stamp;
    if (this.job.isRunning || this.job.failure || this.#isResting || stamp.size === this.#unpacked.size) return;
    try {
      const file = FileSource.reopen(stamp);
      this.#unpacked = stamp;
      this.job.resume(packedSource(basename(stamp.path), file));
      void this.#track(file);
    } catch {
      // The file has changed again, and whoever watches it is about to find that.
    }
  }

  close(): void {
    this.#latest = this.#unpacked;
    this.job.close();
  }

  async #track(file: FileSource): Promise<void> {
    const { job } = this;
    const startedAt = performance.now();
    const controller = new AbortController();
    controller.signal.addEventListener('abort', () => job.stop());
    this.#isResting = true;
    await this.jobs.track({ kind: 'unpack', label: 'Unpacking', controller, quiet: !this.isUnpacking }, (progress) => {
      job.onProgress = () => {
        progress(job.fraction);
        this.#showing ??= setTimeout(() => this.#show(), SHOW_MS).unref();
      };
      return job.ended.then(() => {
        file.close();
        this.isUnpacking = false;
        this.#show();
      });
    });
    const rested = (): void => {
      this.#isResting = false;
      this.follow(this.#latest);
    };
    setTimeout(rested, REST * (performance.now() - startedAt)).unref();
  }

  #show(): void {
    clearTimeout(this.#showing);
    this.#showing = undefined;
    this.touched();
  }
}
