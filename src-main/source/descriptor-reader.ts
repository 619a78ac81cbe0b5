import { mapFile, type Mapping } from './mapping';
import { gatherAt, readAt } from './positioned';

/**
 * Reads the first `size` bytes of an open file, through a memory map where there is one. A read gives false if the file
 * has become too short. When the map loses a page, a positioned read tells a shortened file from a failing drive.
 */
export class DescriptorReader {
  readonly #mapping: Mapping | undefined;

  /** The descriptor stays the caller's, who keeps it open until `unmap`. */
  constructor(
    readonly fd: number,
    private readonly size: number,
  ) {
    this.#mapping = mapFile(fd, size);
  }

  get mapped(): boolean {
    return this.#mapping !== undefined;
  }

  read(offset: number, target: Uint8Array): boolean {
    if (this.#mapping?.addon.copy(this.#mapping.handle, offset, target)) return true;
    this.#checkRange(offset, target.length);
    return readAt(this.fd, offset, target) === target.length;
  }

  gather(offsets: Float64Array, length: number, target: Uint8Array): boolean {
    if (this.#mapping?.addon.gather(this.#mapping.handle, offsets, length, target)) return true;
    if (!Number.isInteger(length) || length < 0 || offsets.length * length > target.length) throw outOfRange();
    for (let i = 0; i < offsets.length; i++) this.#checkRange(offsets[i], length);
    return gatherAt(this.fd, offsets, length, target);
  }

  unmap(): void {
    this.#mapping?.addon.close(this.#mapping.handle);
  }

  #checkRange(offset: number, length: number): void {
    if (!Number.isInteger(offset) || offset < 0 || offset + length > this.size) throw outOfRange();
  }
}

function outOfRange(): RangeError {
  return new RangeError('A read lies outside the file or its target.');
}
