import type { Fault, Reply } from '../../src-main/protocol';

export interface TileRequest<Tile> {
  key: string;
  /** A tile is fetched again when this changes, as when the file grows into it. The old one serves meanwhile. */
  stamp: number | string;
  fetch(): Promise<Reply<Tile>>;
}

export interface TileListener {
  loaded(): void;
  /** This is called once for an epoch, however often fetching fails in it. */
  failed(fault: Fault): void;
}

const MOST_IN_FLIGHT = 3;
const MOST_KEPT = 96;
const RETRY_MS = 500;

/**
 * Pieces of the table or the file, all of one epoch. Painting reads it and never waits. Only what is wanted now gets
 * fetched, a few tiles at a time, so dragging the scrollbar across a billion rows leaves no queue behind it.
 */
export class TileCache<Tile extends { epoch: number }> {
  #epoch = -1;
  #tiles = new Map<string, { tile: Tile; stamp: number | string }>();
  #wanted: TileRequest<Tile>[] = [];
  #inFlight = 0;
  /** Keys of this epoch that are being fetched, or that wait to be tried again. */
  #busy = new Set<string>();
  #reported = false;

  constructor(private readonly listener: TileListener) {}

  get(epoch: number, key: string): Tile | undefined {
    return epoch === this.#epoch ? this.#tiles.get(key)?.tile : undefined;
  }

  /** Replaces what is wanted. The most urgent comes first. */
  want(epoch: number, requests: TileRequest<Tile>[]): void {
    if (epoch !== this.#epoch) {
      this.#epoch = epoch;
      this.#tiles.clear();
      this.#busy = new Set();
      this.#reported = false;
    }
    this.#wanted = requests;
    this.#fetchMore();
  }

  #fetchMore(): void {
    for (const request of this.#wanted) {
      if (this.#inFlight === MOST_IN_FLIGHT) return;
      if (!this.#busy.has(request.key) && this.#tiles.get(request.key)?.stamp !== request.stamp) {
        void this.#fetch(request);
      }
    }
  }

  async #fetch({ key, stamp, fetch }: TileRequest<Tile>): Promise<void> {
    const epoch = this.#epoch;
    const busy = this.#busy.add(key);
    const release = (): void => {
      busy.delete(key);
      this.#fetchMore();
    };
    this.#inFlight++;
    const reply = await fetch();
    this.#inFlight--;
    if (epoch !== this.#epoch) return release();
    if (reply.ok && reply.value.epoch === epoch) {
      this.#keep(key, reply.value, stamp);
      return release();
    }
    // A reply from a later epoch, or a changed file, means that news of it is on its way.
    if (!reply.ok && reply.fault.kind !== 'changed' && !this.#reported) {
      this.#reported = true;
      this.listener.failed(reply.fault);
    }
    setTimeout(release, RETRY_MS);
    this.#fetchMore();
  }

  #keep(key: string, tile: Tile, stamp: number | string): void {
    this.#tiles.set(key, { tile, stamp });
    for (const oldest of this.#tiles.keys()) {
      if (this.#tiles.size <= MOST_KEPT) break;
      if (!this.#wanted.some((request) => request.key === oldest)) this.#tiles.delete(oldest);
    }
    this.listener.loaded();
  }
}

/** The tiles of `size` that cover `from` up to `to`, and then, as far as `total`, the one after and the one before. */
export function tilesAround(from: number, to: number, size: number, total: number): { on: number[]; near: number[] } {
  const on: number[] = [];
  for (let tile = Math.floor(from / size); tile * size < Math.min(to, total); tile++) on.push(tile);
  const near = on.length > 0 ? [on[0] + on.length, on[0] - 1] : [];
  return { on, near: near.filter((tile) => tile >= 0 && tile * size < total) };
}
