/**
 * Finds what leads from one frame to the next. Each common byte, and pair of bytes, is tried as an anchor: something that
 * every frame has at the same offset. Its occurrences then vote for the rule that gives the distance to the next one.
 */
import {
  bytesIn,
  commonest,
  endOf,
  FEWEST_FRAMES,
  fieldsIn,
  groupBy,
  isEnclosed,
  LARGEST_FRAME,
  LONGEST_HEADER,
  placesOf,
  SMALLEST_FRAME,
  spread,
  valueAt,
  walk,
  type Frame,
  type HeaderField,
  type KindRule,
  type LengthRule,
  type SizeRule,
  type SyncFraming,
} from './frames';

const BYTE_ANCHORS = 32;
const PAIR_ANCHORS = 12;
/** Of two rules that fit, the one with more frames wins, unless they are so short that they may be samples. */
const SHORT_FRAME = 14;
const GOOD_FIT = 0.85;
const LENGTH_VOTERS = 160;
const KIND_VOTERS = 300;
/** The most bytes of a frame that its length field may leave out. */
const MOST_EXTRA = 36;
/** A frame is taken to end at one of the next few occurrences of its anchor. */
const NEXT_PLACES = 5;
const LAST_KIND_OFFSET = 10;
/** Of two rules that explain as much, the one that could less easily do so by chance wins. */
const RULE_BONUS = { length: 0.03, fixed: 0.015, kind: 0 };

export interface Lead extends SyncFraming {
  /** The share of the bytes that its frames cover, times the share of them that lead to another. */
  fit: number;
  rank: number;
  meanSize: number;
}

/** Best first. The `sync` of each is only its anchor, which need not be where its frames start. */
export function findLeads(bytes: Uint8Array): Lead[] {
  const leads: Lead[] = [];
  const tryOut = (sync: number[]): void => {
    const places = placesOf(bytes, sync);
    if (places.length < FEWEST_FRAMES) return;
    const rules = [...lengthRules(bytes, sync, places), ...distanceRules(bytes, sync, places)];
    leads.push(...rules.flatMap((rule) => judge(bytes, { sync, rule }, places)));
  };
  const likely = anchorsOf(bytes);
  likely.forEach(tryOut);
  // The one sync byte of a long frame is hardly commoner than any other byte.
  if (!leads.some(({ fit }) => fit > GOOD_FIT)) {
    for (let byte = 1; byte < 256; byte++)
      if (!likely.some((sync) => sync.length === 1 && sync[0] === byte)) tryOut([byte]);
  }
  return leads.sort((a, b) => b.rank - a.rank);
}

function anchorsOf(bytes: Uint8Array): number[][] {
  const singles = new Uint32Array(256);
  const pairs = new Uint32Array(2 ** 16);
  for (let at = 1; at < bytes.length; at++) {
    singles[bytes[at]]++;
    pairs[bytes[at - 1] * 256 + bytes[at]]++;
  }
  const best = (counts: Uint32Array, most: number, scoreOf: (value: number) => number): number[] => {
    const scored: { value: number; score: number }[] = [];
    // Zeros are everywhere, and make no sync word.
    for (let value = 1; value < counts.length; value++) {
      if (counts[value] >= FEWEST_FRAMES) scored.push({ value, score: scoreOf(value) });
    }
    scored.sort((a, b) => b.score - a.score);
    return scored.slice(0, most).map(({ value }) => value);
  };
  const lift = (pair: number): number => (pairs[pair] * bytes.length) / (singles[pair >> 8] * singles[pair & 255] + 1);
  const likelyPairs = new Set([
    ...best(pairs, PAIR_ANCHORS, (pair) => pairs[pair] * Math.log2(lift(pair))),
    ...best(pairs, PAIR_ANCHORS / 2, lift),
    bytes[0] * 256 + bytes[1] || 1,
  ]);
  return [
    ...Array.from(likelyPairs, (pair) => [pair >> 8, pair & 255]),
    ...best(singles, BYTE_ANCHORS, (byte) => singles[byte]).map((byte) => [byte]),
  ];
}

function judge(bytes: Uint8Array, framing: SyncFraming, places: number[]): Lead[] {
  const { sync, rule } = framing;
  const frames = walk(bytes, framing, places);
  const enclosed = frames.filter(isEnclosed);
  if (enclosed.length < FEWEST_FRAMES) return [];
  if (rule.by !== 'fixed') {
    // One size nearly always, and others that lead nowhere, are a constant with some damage.
    const usual = commonest(enclosed.map(({ size }) => size))[0].value;
    const others = frames.filter(({ size, isPreceded }) => isPreceded && size !== usual);
    if (others.filter(isEnclosed).length < Math.max(2, 0.002 * enclosed.length, 0.4 * others.length)) return [];
  }
  const followed = frames.filter(({ isFollowed }) => isFollowed);
  // A run of one byte is no run of frames.
  const repeats = enclosed.filter(({ at, size }) => bytes.subarray(at, at + size).every((byte) => byte === sync[0]));
  if (repeats.length > enclosed.length / 4) return [];
  // A frame that only its own kind's entry vouches for is no evidence.
  const learned = rule.by === 'kind' ? rule.sizes.size : 0;
  const fit = (bytesIn(followed) / bytes.length) * ((enclosed.length - learned) / followed.length);
  const bonus =
    RULE_BONUS[rule.by] +
    0.04 * Math.log2(Math.min(enclosed.length, bytes.length / SHORT_FRAME)) +
    (sync.length > 1 && sync.every(Boolean) ? 0.02 : 0);
  // Two constants that happen to be equal split one frame into two kinds.
  const doubt = rule.by === 'kind' ? 0.003 * rule.field.at + (sync.length > 1 ? 0 : 0.04) : 0;
  return [{ sync, rule, fit, rank: fit + bonus - doubt, meanSize: bytesIn(enclosed) / enclosed.length }];
}

/** A few voters make a short list of the fields, on which more of them then vote. */
function lengthRules(bytes: Uint8Array, sync: number[], places: number[]): LengthRule[] {
  const isPlace = new Uint8Array(bytes.length + LARGEST_FRAME + MOST_EXTRA + 1);
  for (const at of places) isPlace[at] = 1;
  const votes = new Uint16Array(MOST_EXTRA + 1);
  const poll = (fields: HeaderField[], voters: number[], most: number): { field: HeaderField; extra: number }[] => {
    const polled = fields.map((field) => {
      votes.fill(0);
      for (const at of voters) {
        const length = valueAt(bytes, at, field);
        if (!(length <= LARGEST_FRAME)) continue;
        const least = Math.max(0, SMALLEST_FRAME - length, endOf(field) - length);
        for (let extra = least; extra <= MOST_EXTRA; extra++) votes[extra] += isPlace[at + length + extra];
      }
      let extra = 0;
      for (let i = 1; i <= MOST_EXTRA; i++) if (votes[i] > votes[extra]) extra = i;
      return { field, extra, count: votes[extra] };
    });
    return polled
      .filter(({ count }) => count >= 0.14 * voters.length)
      .sort((a, b) => b.count - a.count)
      .slice(0, most);
  };
  const all = fieldsIn(sync.length, LONGEST_HEADER);
  const listed = new Set(poll(all, spread(places, LENGTH_VOTERS / 4), 12).map(({ field }) => field));
  const best = poll(
    all.filter((field) => listed.has(field)),
    spread(places, LENGTH_VOTERS),
    3,
  );
  return best.map(({ field, extra }) => ({ by: 'length', field, unit: 1, extra }));
}

/** The rules that are learned from the distances between anchors: one size for all, or one for each value of a field. */
function distanceRules(bytes: Uint8Array, sync: number[], places: number[]): SizeRule[] {
  const voters = spread([...places.keys()], KIND_VOTERS);
  const { size, count } = usualDistance(places, voters, SMALLEST_FRAME);
  // With few kinds, some one distance must be common.
  if (count < 0.06 * voters.length) return [];
  const fields = fieldsIn(sync.length, LAST_KIND_OFFSET + 1).filter(({ size, little }) => size === 1 || !little);
  const polled = fields
    .map((field) => learnSizes(bytes, places, voters, field))
    .filter(({ support }) => support >= 0.25 * voters.length)
    .sort((a, b) => b.support - a.support || a.rule.field.size - b.rule.field.size);
  const fixed: SizeRule[] = count >= 0.2 * voters.length ? [{ by: 'fixed', size }] : [];
  return [...fixed, ...polled.slice(0, 2).map(({ rule }) => asLength(rule) ?? rule)];
}

const DISTANCE_VOTES = new Uint32Array(LARGEST_FRAME + 1);

/** `voters` are indexes of `places`. Two frames in a row can be nearly as regular as one, so the shorter is preferred. */
function usualDistance(places: number[], voters: number[], least: number): { size: number; count: number } {
  const seen: number[] = [];
  let most = 0;
  for (const voter of voters) {
    for (let next = voter + 1; next <= voter + NEXT_PLACES && next < places.length; next++) {
      const distance = places[next] - places[voter];
      if (distance < least || distance > LARGEST_FRAME) continue;
      if (DISTANCE_VOTES[distance]++ === 0) seen.push(distance);
      most = Math.max(most, DISTANCE_VOTES[distance]);
    }
  }
  let size = LARGEST_FRAME;
  for (const distance of seen) if (DISTANCE_VOTES[distance] >= 0.8 * most) size = Math.min(size, distance);
  const count = DISTANCE_VOTES[size];
  for (const distance of seen) DISTANCE_VOTES[distance] = 0;
  return { size, count };
}

function learnSizes(
  bytes: Uint8Array,
  places: number[],
  voters: number[],
  field: HeaderField,
): { rule: KindRule; support: number } {
  const sizes = new Map<number, number>();
  let support = 0;
  for (const [kind, group] of groupBy(voters, (voter) => valueAt(bytes, places[voter], field))) {
    if (group.length < 2) continue;
    const { size, count } = usualDistance(places, group, Math.max(SMALLEST_FRAME, endOf(field)));
    if (count < 2 || count < 0.4 * group.length) continue;
    sizes.set(kind, size);
    support += count - 1.5;
  }
  return { rule: { by: 'kind', field, sizes }, support };
}

/** Sizes that rise in step with the field make it a length, which counts words or samples. */
function asLength({ field, sizes }: KindRule): LengthRule | null {
  const entries = [...sizes].sort((a, b) => a[0] - b[0]);
  if (entries.length < 4) return null;
  const slopes = entries.slice(1).map(([value, size], i) => (size - entries[i][1]) / (value - entries[i][0]));
  const unit = commonest(slopes)[0].value;
  const [{ value: extra, count }] = commonest(entries.map(([value, size]) => size - value * unit));
  const isLinear = Number.isInteger(unit) && unit > 0 && extra >= 0 && count >= Math.max(4, 0.8 * entries.length);
  return isLinear ? { by: 'length', field, unit, extra } : null;
}

/** Learns the sizes of the rarer kinds too, from the places at which known frames end. */
export function withAllKinds(bytes: Uint8Array, sync: number[], rule: KindRule): KindRule {
  const places = placesOf(bytes, sync);
  let known = rule;
  for (let round = 0; round < (sync.length > 1 ? 1 : 3); round++) {
    const ends = new Set(walk(bytes, { sync, rule: known }, places).map(endOf));
    const voters = [...places.keys()].filter((i) => sync.length > 1 || ends.has(places[i]));
    known = learnSizes(bytes, places, voters, rule.field).rule;
    // An end byte that equals the sync byte makes a frame seem one byte shorter.
    for (const [kind, size] of rule.sizes) if (known.sizes.get(kind) === size - 1) known.sizes.set(kind, size);
  }
  return known;
}

/** A field that gives the size of frames which need none, since they are delimited. */
export function lengthWithin(bytes: Uint8Array, frames: Frame[], to: number): LengthRule | null {
  if (frames.length - commonest(frames.map(({ size }) => size))[0].count < 0.1 * frames.length) return null;
  for (const field of fieldsIn(0, to)) {
    const [{ value: extra, count }] = commonest(frames.map(({ at, size }) => size - valueAt(bytes, at, field)));
    if (count >= 0.85 * frames.length && extra >= 0 && extra <= MOST_EXTRA)
      return { by: 'length', field, unit: 1, extra };
  }
  return null;
}
