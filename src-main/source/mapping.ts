import { findAddon } from './native';

declare const brand: unique symbol;
type Handle = { readonly [brand]: 'mapping' };

/**
 * The calls of addon/addon.c. `copy` and `gather` throw a RangeError for a range outside the mapping or the target.
 * They return false when the file no longer has the bytes, and what is in the target then means nothing.
 */
export interface MmapAddon {
  /** Maps a file, or gives undefined if it cannot be mapped. `fd` must stay open until `close`. */
  open(fd: number, size: number): Handle | undefined;
  copy(handle: Handle, offset: number, target: Uint8Array): boolean;
  gather(handle: Handle, offsets: Float64Array, length: number, target: Uint8Array): boolean;
  close(handle: Handle): void;
  preferLargePages(memory: Uint8Array): void;
}

export interface Mapping {
  addon: MmapAddon;
  handle: Handle;
}

let loaded: { addon: MmapAddon | undefined } | undefined;

/**
 * Maps a file. Gives undefined where positioned reads must do: with no addon, on a file that cannot be mapped, or on
 * request.
 */
export function mapFile(fd: number, size: number): Mapping | undefined {
  if (process.env.BYTEGRID_IO === 'read') return undefined;
  const { addon } = (loaded ??= { addon: loadAddon() });
  const handle = addon?.open(fd, size);
  return addon && handle && { addon, handle };
}

/** A hint for new memory that is about to be filled. It changes no byte, and does nothing without the addon. */
export function preferLargePages(memory: Uint8Array): void {
  loaded?.addon?.preferLargePages(memory);
}

function loadAddon(): MmapAddon | undefined {
  const path = findAddon('mmap');
  if (!path) return undefined;
  const module = { exports: {} };
  try {
    process.dlopen(module, path);
    return module.exports as MmapAddon;
  } catch {
    // Built for another system, or on a volume that may hold no programs.
    return undefined;
  }
}
