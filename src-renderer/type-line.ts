import type { ColumnInfo } from '../src-main/protocol';

/** Writes the line that is shown under a column's name. */
export function typeLine({ type, detail }: ColumnInfo): string {
  return detail ? `${type} · ${detail}` : type;
}
