import { basename } from 'node:path';
import { type Dataset, openDataset } from '../decode/dataset';
import { cancelled, toFault } from '../messages/errors';
import type { Layout } from '../layout/format';
import type { Status } from '../protocol';
import { FileSource } from '../source/file';
import { isCompression, PACKING_NAMES, type PackingKind, packingOf } from '../source/packed/signatures';
import type { OpenSource, Source } from '../source/source';
import type { FileChange } from '../source/stamp';
import { watchFile } from '../source/watch';
import type { JobList } from './job-list';
import { PackedContents } from './packed-contents';
import { Shared } from './shared';

/** `returned` is a file that was missing and is there again. */
export type FileEvent = Exclude<FileChange, 'none'> | 'returned';

/** The contents are first shown when this much is unpacked, which is enough for most headers and a screen of rows. */
const FIRST_BYTES = 256 * 1024;

/** The file under a name, whatever becomes of it: its own bytes, or its contents if it is unpacked. */
export class WatchedFile {
  readonly name: string;
  readonly path: string;
  /** The bytes to show. Null while there is no readable file of that name. */
  source: OpenSource | null;
  /** Why the file is missing, if it is. */
  problem = '';
  /** Whether the user has asked for the contents. That holds for every layout that has no `unpack` of its own. */
  wantsContents = false;
  /** Whether `source` is only the start of the contents, and the rest is on its way. */
  isUnpacking = false;
  #own: FileSource | null;
  #signature: PackingKind | null;
  /** The `unpack` that is in force. */
  #packing: Layout['unpack'];
  #contents: Shared<PackedContents> | null = null;
  /** This counts the calls that overtake an `unpack` which is still waiting. */
  #latestRequest = 0;
  readonly #unwatch: () => void;

  /** Throws if the file cannot be opened. `touched` is called when `change` is worth asking. */
  constructor(
    path: string,
    private readonly jobs: JobList,
    private readonly touched: () => void,
  ) {
    this.source = this.#own = FileSource.open(path);
    this.#signature = packingOf(this.#own);
    this.path = this.#own.origin.path;
    this.name = basename(this.path);
    this.#unwatch = watchFile(this.path, touched);
  }

  get status(): NonNullable<Status['file']> {
    const { name, path, source } = this;
    const kind = this.#contents?.value.kind ?? this.#signature;
    const file = { name, path, size: source?.size ?? 0, missing: !source };
    if (!kind || !source) return file;
    const isUnpacked = this.#contents !== null;
    return { ...file, packing: { kind, name: PACKING_NAMES[kind], isCompression: isCompression(kind), isUnpacked } };
  }

  /** What is wrong with the file, whatever the layout. */
  get note(): string | undefined {
    return this.source ? this.source.flaw?.note : this.problem;
  }

  /** Resolves when the job that is unpacking the file now has ended. */
  get unpacked(): Promise<void> {
    return this.#contents?.value.job.ended ?? Promise.resolve();
  }

  /** Keeps the contents readable until the function that it gives is called, whatever happens to the file or the layout. */
  hold(): () => void {
    const held = this.#contents?.hold();
    return () => held?.release();
  }

  /**
   * Changes to the bytes that a layout with this `unpack` reads, and gives whether they are other ones. Throws, and
   * changes nothing, if the file cannot be unpacked in that way or those bytes do not suit `layout`.
   */
  async unpack(asked: Layout['unpack'], layout: Layout | null = null): Promise<boolean> {
    const request = ++this.#latestRequest;
    const own = this.#own;
    const packing = asked ?? (this.wantsContents ? 'auto' : undefined);
    const kind = this.#kindOf(packing);
    if (!own || kind === (this.#contents?.value.kind ?? null)) {
      this.#packing = packing;
      return false;
    }
    const contents = kind && new PackedContents(own.origin.stamp, kind, this.jobs, this.touched);
    let first: OpenSource | undefined;
    try {
      await contents?.job.reach(FIRST_BYTES);
      if (request !== this.#latestRequest) throw cancelled();
      first = contents?.snapshot();
      if (layout) openIfReady(first ?? (this.#own as FileSource), contents?.job.isRunning ?? false, layout);
    } catch (error) {
      contents?.close();
      throw error;
    } finally {
      first?.close();
    }
    this.#packing = packing;
    this.#setContents(contents);
    return true;
  }

  /** The layout on the bytes to show, or null if there are none, or too few until more is unpacked. */
  through(layout: Layout): Dataset | null {
    return this.source && openIfReady(this.source, this.isUnpacking, layout);
  }

  /** What has happened since `source` was opened. A missing file may be back at any time, and only `reopen` can tell. */
  change(): FileEvent | null {
    const change = this.#ownChange();
    if (change !== 'none') return change;
    const contents = this.#contents?.value;
    if (contents?.isOutdated) return 'rewritten';
    if (!contents || !this.source) return null;
    return contents.isAheadOf(this.source) || contents.isUnpacking !== this.isUnpacking ? 'grew' : null;
  }

  /** Takes the file as it is now. Gives whether its bytes are the earlier ones, with more added at most. */
  reopen(): boolean {
    const contents = this.#contents?.value;
    try {
      const onlyGrew = (contents && this.#ownChange() === 'none') || this.#reopenOwn();
      const { stamp } = (this.#own as FileSource).origin;
      const kind = this.#kindOf(this.#packing);
      if (onlyGrew && kind === (contents?.kind ?? null) && !contents?.isOutdated) {
        contents?.follow(stamp);
        this.#takeSource();
        return true;
      }
      this.#setContents(kind && new PackedContents(stamp, kind, this.jobs, this.touched));
    } catch (error) {
      this.#closeBytes();
      this.problem = toFault(error).message;
    }
    return false;
  }

  close(): void {
    this.#unwatch();
    this.#closeBytes();
  }

  #kindOf(packing: Layout['unpack']): PackingKind | null {
    return packing === 'auto' ? this.#signature : (packing ?? null);
  }

  #ownChange(): FileEvent | 'none' {
    try {
      return this.#own?.origin.change() ?? 'returned';
    } catch {
      return 'rewritten'; // Opening it again tells what is wrong.
    }
  }

  #reopenOwn(): boolean {
    const earlier = this.#own;
    const own = (this.#own = FileSource.open(this.path));
    earlier?.close();
    this.#signature = packingOf(own);
    // Asked after opening, so that a change just before cannot slip through.
    return earlier?.origin.change() === 'grew' && own.origin.stamp.identity.open === earlier.origin.stamp.identity.open;
  }

  #setContents(contents: PackedContents | null): void {
    this.#contents?.release();
    this.#contents = contents && new Shared(contents);
    if (this.#own) contents?.follow(this.#own.origin.stamp);
    this.#takeSource();
  }

  #takeSource(): void {
    if (this.source !== this.#own) this.source?.close();
    this.source = this.#contents?.value.snapshot() ?? this.#own;
    this.isUnpacking = this.#contents?.value.isUnpacking ?? false;
  }

  #closeBytes(): void {
    this.#latestRequest++;
    this.#own?.close();
    this.#own = null;
    this.#setContents(null);
  }
}

/** Contents that are not whole yet may lack the header, and would give a layout that asks for `$size` a wrong one. */
function openIfReady(source: Source, isUnpacking: boolean, layout: Layout): Dataset | null {
  try {
    const dataset = openDataset(source, layout);
    return isUnpacking && JSON.stringify(layout).includes('$size') ? null : dataset;
  } catch (error) {
    if (isUnpacking && toFault(error).kind === 'data') return null;
    throw error;
  }
}

export function eventText(name: string, event: Exclude<FileEvent, 'grew'>): string {
  const what = {
    shrank: 'was shortened, and has been read again',
    rewritten: 'was changed by another program, and has been read again',
    replaced: 'was replaced by another file, which is now shown',
    deleted: 'was deleted or moved',
    returned: 'is back, and has been read again',
  };
  return `${name} ${what[event]}.`;
}
