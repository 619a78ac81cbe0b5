/** Records that are not what the layout says, and the words for them. */
import { grouped, plural, quoted } from '../messages/wording';
import type { WalkFailure } from './frame';

export interface Problem {
  row: number;
  /** The offset of the record in the file. */
  offset: number;
  /** A clause: `field "name" needs 12 bytes`. */
  reason: string;
}

export interface Problems {
  count: number;
  first: Problem;
}

/** What is wrong with records that keep their rows. */
export interface Damage {
  /** Records of a known size in which a length makes no sense. Their later cells are empty. */
  damaged?: Problems;
  /** The records that fail a check. */
  invalid?: Problems;
  /** Cells of `from` fields that the file does not hold. */
  outside?: Problems;
}

export function mergeDamage(a: Damage | null, b: Damage | null): Damage | null {
  if (!a || !b) return a ?? b;
  const merged = { ...a, ...b };
  for (const kind of Object.keys(a) as (keyof Damage)[]) {
    const one = a[kind];
    const other = b[kind];
    if (!one || !other) continue;
    merged[kind] = { count: one.count + other.count, first: (one.first.row <= other.first.row ? one : other).first };
  }
  return merged;
}

/** The first problem of each kind, counted as one. It is for rows that may be read more than once, as those on screen are. */
export function earliestDamage(a: Damage | null, b: Damage): Damage {
  const kinds = Object.entries(mergeDamage(a, b) ?? b) as [keyof Damage, Problems][];
  return Object.fromEntries(kinds.map(([kind, { first }]) => [kind, { count: 1, first }]));
}

export function damageNotes(damage: Damage | null): string[] {
  const { damaged, invalid, outside } = damage ?? {};
  const notes: string[] = [];
  if (damaged) {
    const { count, first } = damaged;
    const others = count > 1 ? ` The same goes for ${plural(count - 1, 'other record')}.` : '';
    notes.push(`${recordName(first)} is damaged: ${first.reason}. Its cells from that field on are empty.${others}`);
  }
  if (invalid) notes.push(countedNote(invalid, 'record', 'invalid'));
  if (outside) notes.push(countedNote(outside, 'cell', 'empty because a pointer leads nowhere'));
  return notes;
}

function countedNote({ count, first }: Problems, noun: string, state: string): string {
  const subject = count === 1 ? `1 ${noun} is` : `${grouped(count)} ${noun}s are`;
  return `${subject} ${state}. ${recordName(first)}${count === 1 ? '' : ' has the first'}: ${first.reason}.`;
}

/** The numbers have no separators, so that they can be pasted into a command or a search. */
export function recordName({ row, offset }: Omit<Problem, 'reason'>): string {
  return `Record ${row} at offset ${offset} (0x${offset.toString(16).toUpperCase()})`;
}

/** What a message calls a node. */
export function subjectOf({ path }: { path: string }): string {
  return path === '' ? 'it' : `field ${quoted(path)}`;
}

/** `bound` is what a field that is too long runs past: "the end of the file". */
export function failureReason(failure: WalkFailure, bound: string): string {
  if (failure.kind === 'empty') return 'it takes no bytes';
  const subject = subjectOf(failure.node);
  if (failure.kind === 'wrong') return `${subject} ${failure.reason}`;
  if (failure.end === null) return `${subject} does not end before ${bound}`;
  if (failure.end === failure.at) return `${subject} starts past ${bound}`;
  return `${subject} needs ${plural(failure.end - failure.at, 'byte')}, past ${bound}`;
}
