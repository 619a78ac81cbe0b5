/** Records that are not what the layout says, and the words for them. */
import { plural, quoted } from '../layout/wording';
import type { Snag } from './frame';

export interface Problem {
  row: number;
  /** Of the record. */
  offset: number;
  /** A clause: `field "name" needs 12 bytes`. */
  reason: string;
}

/** Records of a fixed size in which a length makes no sense. They keep their rows, with the later cells empty. */
export interface Damage {
  count: number;
  first: Problem;
}

export function mergeDamage(a: Damage | null, b: Damage | null): Damage | null {
  if (!a || !b) return a ?? b;
  return { count: a.count + b.count, first: a.first.row <= b.first.row ? a.first : b.first };
}

export function damageNote({ count, first }: Damage): string {
  const others = count > 1 ? ` The same goes for ${plural(count - 1, 'other record')}.` : '';
  return `${recordName(first)} is damaged: ${first.reason}. Its cells from that field on are empty.${others}`;
}

/** The numbers have no separators, so that they can be pasted into a command or a search. */
export function recordName({ row, offset }: Omit<Problem, 'reason'>): string {
  return `Record ${row} at offset ${offset} (0x${offset.toString(16).toUpperCase()})`;
}

/** `bound` is what a field that is too long runs past: "the end of the file". */
export function snagReason(snag: Snag, bound: string): string {
  if (snag.kind === 'empty') return 'it takes no bytes';
  const subject = snag.node.path === '' ? 'it' : `field ${quoted(snag.node.path)}`;
  if (snag.kind === 'wrong') return `${subject} ${snag.reason}`;
  if (snag.end === null) return `${subject} does not end before ${bound}`;
  if (snag.end === snag.at) return `${subject} starts past ${bound}`;
  return `${subject} needs ${plural(snag.end - snag.at, 'byte')}, past ${bound}`;
}
