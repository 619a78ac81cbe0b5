/**
 * Finds where frames start. Any constant byte leads from frame to frame as well as the sync word does, but noise falls
 * between frames: after the last frame before it, the end bytes are still there and the next sync word is not.
 */
import {
  constantOf,
  hasSync,
  isEnclosed,
  LONGEST_HEADER,
  spread,
  walk,
  type LinkedFrame,
  type SizeRule,
  type SyncFraming,
} from './frames';

const LONGEST_SYNC = 4;
/** Several of these fill out a text, and are no sync word. */
const SPACE = 0x20;
const MOST_STARTS = 4;
/** These are ETX, LF and CR. */
const USUAL_END_BYTES = [0x03, 0x0a, 0x0d];

/** The framings, each with a whole sync word, that an anchor may stand for. The likeliest is first. */
export function alignments(bytes: Uint8Array, anchored: SyncFraming): SyncFraming[] {
  const { rule } = anchored;
  const frames = walk(bytes, anchored);
  const [from, to] = rule.by === 'fixed' ? [0, rule.size] : [rule.field.at - LONGEST_HEADER, rule.field.at];
  const rows = spread(frames.filter(isEnclosed), 2000);
  const constants = new Map<number, number>();
  const few = spread(rows, 60);
  for (let offset = from; offset < to + (rule.by === 'fixed' ? LONGEST_SYNC : 0); offset++) {
    const constantIn = (some: LinkedFrame[]): number | undefined =>
      constantOf(some.map(({ at }) => bytes[at + offset]));
    const value = constantIn(few) === undefined ? undefined : constantIn(rows);
    if (value !== undefined) constants.set(offset, value);
  }
  // Frames that are shorter than the header may be would otherwise show the sync word of the one before.
  const shortest = rows.map(({ size }) => size).sort((a, b) => a - b)[Math.floor(rows.length / 10)];
  const marks = [...constants].filter(([offset, value]) => value !== 0 && offset < to && offset >= to - shortest);
  const whole = frames.filter(({ at }) => marks.every(([offset, value]) => bytes[at + offset] === value));
  const misses = marks.map(
    ([offset, value]) => whole.filter(({ at, size }) => bytes[at + size + offset] !== value).length,
  );
  const most = Math.max(3, ...misses);

  const starts = marks.map(([offset, value], i) => {
    const sync: number[] = [];
    while (sync.length < LONGEST_SYNC && constants.has(offset + sync.length))
      sync.push(constants.get(offset + sync.length) ?? 0);
    while (sync.at(-1) === 0) sync.pop();
    const jump = Math.max(0, misses[i] - (misses[i - 1] ?? 0) - Math.sqrt(misses[i]) / 2) / most;
    const before = constants.get(offset === 0 && rule.by === 'fixed' ? to - 1 : offset - 1) ?? 0;
    // A frame that is cut short lacks its end bytes too, so the first mark's misses say little where sizes vary.
    let score = i === 0 && rule.by !== 'fixed' ? 0.2 : jump;
    if (USUAL_END_BYTES.includes(value)) score -= 0.2;
    else if (USUAL_END_BYTES.includes(before) || before === value) score += before === value ? 0.05 : 0.15;
    if (sync.length > 1) score += 0.1;
    if (hasSync(bytes, 0, sync)) score += 0.1;
    return { framing: { sync, rule: shifted(rule, offset) }, score };
  });
  return starts
    .filter(({ framing: { sync } }) => sync.length < 2 || sync.some((byte) => byte !== SPACE))
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_STARTS)
    .map(({ framing }) => framing);
}

function shifted(rule: SizeRule, start: number): SizeRule {
  return rule.by === 'fixed' ? rule : { ...rule, field: { ...rule.field, at: rule.field.at - start } };
}

/**
 * Whether the supposed sync word lies within the record, as the high bytes of a clock do. The byte before it then
 * belongs to the record even after a gap, and is much the same as in the next record.
 */
export function startsEarlier(bytes: Uint8Array, frames: LinkedFrame[]): boolean {
  const firsts = frames.filter(({ isPreceded }) => !isPreceded);
  const alike = firsts.filter(({ at, size }) => bytes[at - 1] !== 0 && bytes[at - 1] === bytes[at + size - 1]);
  return alike.length > Math.max(1, firsts.length / 2);
}
