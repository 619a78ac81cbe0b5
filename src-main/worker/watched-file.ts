import { basename } from 'node:path';
import { toFault } from '../layout/errors';
import { FileSource } from '../source/file';
import type { FileChange } from '../source/stamp';
import { watchFile } from '../source/watch';

/** `returned` is a file that was missing and is there again. */
export type FileEvent = Exclude<FileChange, 'none'> | 'returned';

/** The file under a name, whatever becomes of it. */
export class WatchedFile {
  readonly name: string;
  readonly path: string;
  /** Null while there is no readable file of that name. */
  source: FileSource | null;
  /** Why it is missing. */
  problem = '';
  readonly #unwatch: () => void;

  /** Throws if the file cannot be opened. `touched` is called when `change` is worth asking. */
  constructor(path: string, touched: () => void) {
    this.source = FileSource.open(path);
    this.path = this.source.origin.path;
    this.name = basename(this.path);
    this.#unwatch = watchFile(this.path, touched);
  }

  /** What has happened since `source` was opened. A missing file may be back at any time, and only `reopen` can tell. */
  change(): FileEvent | null {
    try {
      const change = this.source?.origin.change() ?? 'returned';
      return change === 'none' ? null : change;
    } catch {
      return 'rewritten'; // Opening it again tells what is wrong.
    }
  }

  /** Takes the file as it is now. Gives whether that is the earlier file, with bytes added at most. */
  reopen(): boolean {
    const earlier = this.source;
    try {
      this.source = FileSource.open(this.path);
      // Asked after opening, so that a change just before cannot slip through.
      return (
        earlier?.origin.change() === 'grew' &&
        this.source.origin.stamp.identity.open === earlier.origin.stamp.identity.open
      );
    } catch (error) {
      if (this.source !== earlier) this.source?.close();
      this.source = null;
      this.problem = toFault(error).message;
      return false;
    } finally {
      earlier?.close();
    }
  }

  close(): void {
    this.#unwatch();
    this.source?.close();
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
