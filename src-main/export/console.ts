/** Writing to a descriptor that may be a Windows console, which takes plain bytes to be in its own code page. */
import { writeSync } from 'node:fs';
import { isatty, WriteStream } from 'node:tty';

/**
 * This thread's console streams, by file descriptor. Node's streams hand a console UTF-16, and have done so when
 * `write` returns.
 */
const consoles = new Map<number, WriteStream>();

/** Writes as `writeSync` does, and gives the number of bytes that were written. For a console they must be UTF-8. */
export function writeSome(fd: number, bytes: Uint8Array): number {
  if (process.platform !== 'win32' || (fd !== 1 && fd !== 2) || !isatty(fd)) return writeSync(fd, bytes);
  // A failure is thrown below, and must not be raised a second time as an event.
  const stream = consoles.get(fd) ?? new WriteStream(fd).on('error', () => {});
  consoles.set(fd, stream);
  stream.write(bytes);
  if (stream.errored) throw stream.errored;
  return bytes.length;
}
