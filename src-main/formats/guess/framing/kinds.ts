/** Finds the field that tells the kind of a frame: the one by which the frames sort into the most predictable columns. */
import { EVEN_BITS, Tally } from '../columns';
import { isPrintable } from '../letters';
import { entropy, timesLog } from '../reading';
import { byteField, commonest, endOf, groupBy, runsOf, valueAt, type Frame, type HeaderField } from './frames';

const COMPARED_FRAMES = 1200;
const COMPARED_COLUMNS = 40;
/** A byte of the header with no more values than this is the kind, even if the payloads show no difference. */
const FEW_KINDS = 24;
const MOST_KINDS = 120;
/** A kind must save this many bits in each frame. */
const LEAST_BITS = 2;
/** Each kind costs this much to describe. */
const KIND_BITS = 24;

/**
 * The bits that some frames take when each group's first columns are coded by their values, by their steps within the
 * group, or by their steps from the frame just before, as suits a counter that all kinds share.
 */
export function bitsOf(bytes: Uint8Array, frames: Frame[], keyOf: (frame: Frame) => number, columns: number): number {
  const values = new Tally();
  const ownSteps = new Tally();
  const sharedSteps = new Tally();
  const linked = frames.map((frame, i) => ({ at: frame.at, size: frame.size, before: frames[Math.max(0, i - 1)].at }));
  let bits = timesLog(frames.length);
  for (const group of groupBy(linked, keyOf).values()) {
    bits -= timesLog(group.length);
    for (let column = 0; column < columns; column++) {
      let previous = 0;
      for (const { at, size, before } of group) {
        if (column >= size) continue;
        const byte = bytes[at + column];
        values.add(byte);
        ownSteps.add((byte - previous) & 255);
        sharedSteps.add((byte - bytes[before + column]) & 255);
        previous = byte;
      }
      if (values.total === 0) break;
      bits += values.total * Math.min(values.bits(EVEN_BITS), ownSteps.bits(EVEN_BITS), sharedSteps.bits(EVEN_BITS));
      for (const tally of [values, ownSteps, sharedSteps]) tally.clear();
    }
  }
  return bits;
}

export interface KindSearch {
  /** The field lies from this offset up to `to`, and clear of the length. */
  from: number;
  to: number;
  length?: HeaderField;
  /** The bytes before this offset are known to be header. */
  headerEnd: number;
  /** This field is known to set the size. The kind must do so too. */
  sizer?: HeaderField;
}

export function findKind(bytes: Uint8Array, all: Frame[], search: KindSearch): HeaderField | null {
  const { from, to, length, headerEnd, sizer } = search;
  const frames = runsOf(all, COMPARED_FRAMES);
  const keyOf = (field: HeaderField | null) => (frame: Frame) => (field ? valueAt(bytes, frame.at, field) : 0);
  const groupsBy = (field: HeaderField | null): Frame[][] => [...groupBy(frames, keyOf(field)).values()];
  /** Values that are very rare may be damage. */
  const kindsOf = (field: HeaderField): number =>
    groupsBy(field).filter((group) => group.length > 1 + frames.length / 300).length;
  const isFree = (at: number): boolean => at >= from && !(length && at >= length.at && at < endOf(length));
  const isCode = (field: HeaderField): boolean =>
    kindsOf(field) > 1 && groupsBy(field).length <= Math.min(MOST_KINDS, frames.length / 3);
  const isWord = ({ at }: Frame, offset: number): boolean =>
    bytes.subarray(at + offset, at + offset + 4).every(isPrintable);
  const isText = (at: number): boolean =>
    [0, 1, 2, 3].some(
      (back) => at - back >= from && frames.filter((frame) => isWord(frame, at - back)).length > 0.9 * frames.length,
    );
  const sizeBitsBy = (field: HeaderField | null): number =>
    groupsBy(field).reduce(
      (sum, group) =>
        sum +
        group.length *
          entropy(
            group.map(({ size }) => size),
            4,
          ).bits,
      0,
    ) / frames.length;
  const bitsBy = (field: HeaderField | null): number =>
    bitsOf(bytes, frames, keyOf(field), COMPARED_COLUMNS) / frames.length + (length ? 0 : sizeBitsBy(field));
  const unsorted = bitsBy(null);
  const gainOf = (field: HeaderField): number =>
    unsorted - bitsBy(field) - (KIND_BITS * groupsBy(field).length) / frames.length;

  const singles = Array.from({ length: to }, (_, at) => byteField(at)).filter(
    (field) => isFree(field.at) && isCode(field) && (field.at < headerEnd || !isText(field.at)),
  );
  const scored = singles.map((field) => ({ field, gain: gainOf(field) }));
  const most = Math.max(...scored.map(({ gain }) => gain));
  // The bytes of a payload also tell much about its kind, so the first field that tells a good part of it is taken.
  const explainsSizes = (field: HeaderField, before: HeaderField | null): boolean =>
    sizeBitsBy(field) < 0.3 * sizeBitsBy(before) - 0.02;
  const isTelling = ({ field, gain }: (typeof scored)[number]): boolean => {
    if (explainsSizes(field, null)) return field.at < headerEnd || gain >= 0.3 * most;
    const isLeading = field.at <= Math.max(from + 1, headerEnd + 1);
    return gain >= Math.max(LEAST_BITS, 0.3 * most, isLeading ? 0 : 0.04 * unsorted);
  };
  const telling = scored.find(isTelling)?.field;
  const inHeader = singles.find(
    (field) => field.at < headerEnd && kindsOf(field) <= FEW_KINDS && !driftsSlowly(bytes, [frames], field.at),
  );
  const first =
    inHeader && (!telling || (telling.at >= headerEnd && gainOf(inHeader) > 0.1 * most)) ? inHeader : telling;

  const setsSize = (field: HeaderField): boolean => !sizer || sizeBitsBy(field) < sizeBitsBy(sizer) + 0.02;
  if (!first) return sizer ?? null;
  const gain = gainOf(first);
  // A neighbour is part of the kind if it goes with it, as an ID goes with a class, or if it tells still more.
  const pair = singles
    .filter(({ at }) => Math.abs(at - first.at) === 1)
    .map(({ at }) => ({ at, pair: { at: Math.min(at, first.at), size: 2, little: false } }))
    .find(({ at, pair }) => {
      if (!isCode(pair)) return false;
      if (kindsOf(pair) === kindsOf(first))
        return at < first.at || at < headerEnd || (sizer?.size === 2 && at < endOf(sizer));
      if (driftsSlowly(bytes, groupsBy(first), at)) return false;
      const split = groupsBy(first).filter((group) => new Set(group.map((frame) => bytes[frame.at + at])).size > 1);
      const isSplitByText = at >= headerEnd && split.every((group) => group.every((frame) => isWord(frame, at)));
      if (isSplitByText) return false;
      if (at < headerEnd && explainsSizes(pair, first)) return true;
      const isEarly = at < headerEnd || sizeBitsBy(pair) < sizeBitsBy(first) - 0.1;
      return gainOf(pair) > gain + (isEarly ? 0.2 : LEAST_BITS);
    })?.pair;
  return [pair, first].find((field) => field && setsSize(field)) ?? sizer ?? null;
}

/** Whether a byte mostly keeps its value from one frame of a group to the next, as the high byte of a measurement does. */
function driftsSlowly(bytes: Uint8Array, groups: Frame[][], offset: number): boolean {
  let changes = 0;
  let changesIfShuffled = 0;
  for (const group of groups) {
    const values = group.map(({ at }) => bytes[at + offset]);
    changes += values.filter((value, i) => i > 0 && value !== values[i - 1]).length;
    changesIfShuffled +=
      values.length - commonest(values).reduce((sum, { count }) => sum + count ** 2, 0) / values.length;
  }
  return changes < 0.12 * changesIfShuffled;
}
