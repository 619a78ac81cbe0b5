import type { ByteMark, Flaw, Reply } from '../../src-main/protocol';
import { call } from '../bridge';
import { doc } from '../state/document.svelte';
import { notices } from '../state/notices.svelte';
import { TileCache, tilesAround } from '../viewport/tile-cache';

const TILE_BYTES = 1024;

interface Tile {
  epoch: number;
  bytes: Uint8Array;
  /** The cell that each byte belongs to: the first, where fields overlap. */
  owners: (ByteMark | undefined)[];
  flaws: Run['flaw'][];
}

/** Neighbouring bytes of one line that belong to the same cell, or to none. */
export interface Run {
  offset: number;
  bytes: number[];
  mark: ByteMark | undefined;
  flaw: Flaw['kind'] | undefined;
  colour: string | undefined;
  /** The name of the column that these bytes belong to. */
  title: string | undefined;
}

/** The bytes of the current epoch that have been fetched. */
export class Bytes {
  #arrivals = $state(0);
  #cache = new TileCache<Tile>({ loaded: () => this.#arrivals++, failed: (fault) => notices.report(fault) });

  /** Groups a range of bytes into runs. Gives null until all of the bytes are loaded. */
  runs(from: number, to: number): Run[] | null {
    void this.#arrivals;
    const { epoch } = doc;
    const runs: Run[] = [];
    for (let offset = from; offset < to; offset++) {
      const tile = this.#cache.get(epoch, String(Math.floor(offset / TILE_BYTES)));
      const byte = tile?.bytes[offset % TILE_BYTES];
      if (byte === undefined) return null;
      const mark = tile?.owners[offset % TILE_BYTES];
      const flaw = tile?.flaws[offset % TILE_BYTES];
      const last = runs.at(-1);
      if (last && last.flaw === flaw && isSameCell(last.mark, mark)) last.bytes.push(byte);
      else runs.push({ offset, bytes: [byte], mark, flaw, colour: colourOf(mark, flaw), title: titleOf(mark, flaw) });
    }
    return runs;
  }

  want(from: number, to: number): void {
    const { on, near } = tilesAround(from, to, TILE_BYTES, doc.size);
    // Bytes get their colours once their record is found.
    const stamp = `${doc.size}:${doc.status.tables.reduce((sum, { rows }) => sum + rows, 0)}`;
    const requests = [...on, ...near].map((tile) => ({ key: String(tile), stamp, fetch: () => fetchTile(tile) }));
    this.#cache.want(doc.epoch, requests);
  }
}

async function fetchTile(tile: number): Promise<Reply<Tile>> {
  const offset = tile * TILE_BYTES;
  const reply = await call('bytes', { offset, length: TILE_BYTES, marks: true });
  if (!reply.ok) return reply;
  const { epoch, bytes, marks, flaws } = reply.value;
  const byByte = <Value>(ranges: (Value & { offset: number; length: number })[]): (Value | undefined)[] => {
    const values = new Array<Value | undefined>(bytes.length);
    for (const range of ranges.toReversed()) {
      values.fill(range, Math.max(0, range.offset - offset), Math.max(0, range.offset + range.length - offset));
    }
    return values;
  };
  return { ok: true, value: { epoch, bytes, owners: byByte(marks), flaws: byByte(flaws).map((flaw) => flaw?.kind) } };
}

function isSameCell(a: ByteMark | undefined, b: ByteMark | undefined): boolean {
  return a?.table === b?.table && a?.row === b?.row && a?.column === b?.column;
}

function colourOf(mark: ByteMark | undefined, flaw: Run['flaw']): string | undefined {
  if (flaw === 'skipped') return 'var(--skipped)';
  return mark && (mark.table === null ? 'var(--text-muted)' : doc.colourOf(mark.field, mark.table));
}

function titleOf(mark: ByteMark | undefined, flaw: Run['flaw']): string | undefined {
  if (flaw === 'skipped') return 'Skipped';
  if (mark?.table === null) return 'Header';
  const name = mark && (doc.tables.length > 1 ? `${mark.table}: ${mark.name}` : mark.name);
  return flaw ? `${name ?? 'Bytes'} of an invalid record` : name;
}
