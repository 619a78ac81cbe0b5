import { type BigIntStats, fstatSync } from 'node:fs';
import { cannot, fileError } from './file-errors';
import type { Origin } from './origin';
import { PackedInput } from './packed/input';
import { changedError, identityOf } from './stamp';
import type { Packed } from './unpacking';

const NAME = 'standard input';

export function standardInput(): Packed {
  const stats = fstatSync(0, { bigint: true });
  if (stats.isDirectory()) throw cannot('read', NAME, 'it is a folder, not a file');
  const input = new PackedInput(chunks(), stats.isFile() ? Number(stats.size) : null);
  return { name: NAME, input, origin: stats.isFile() ? redirectedFile(stats) : null };
}

/** Lets the process end though the writer has not finished. */
export function closeStandardInput(): void {
  process.stdin.destroy();
}

async function* chunks(): AsyncGenerator<Uint8Array> {
  try {
    yield* process.stdin as AsyncIterable<Buffer>;
  } catch (error) {
    throw fileError(error, NAME, 'read');
  }
}

/** Makes the origin for `< FILE`, where there is a file to guard though its name is not known. */
function redirectedFile(opened: BigIntStats): Origin {
  return {
    path: null,
    stamp: null,
    assertUnchanged() {
      const now = fstatSync(0, { bigint: true });
      if (now.size < opened.size) throw changedError(NAME, 'shrank');
      if (now.size === opened.size && now.mtimeNs !== opened.mtimeNs) throw changedError(NAME, 'rewritten');
    },
    // On Windows the device number that `stat` gives may differ from that of `fstat`.
    isSameFile: (other) =>
      process.platform === 'win32'
        ? other.ino === opened.ino && other.size >= opened.size
        : identityOf(other) === identityOf(opened),
  };
}
