import type { ColumnInfo } from '../src-main/protocol';

/** The line under a column's name. */
export function typeLine({ type, detail }: ColumnInfo): string {
  return detail ? `${type} · ${detail}` : type;
}
