/** Proposes which value of a tag goes with which kind of message, from their names: `LOG_GPS_MSG` with `log_Gps`. */
import type { Header } from '../header';
import { innermost, type Tagged } from '../types';
import { type Constant, constantsIn } from './constants';
import type { MessageKind } from './kinds';
import type { NumberField } from './parts';

export interface Pair {
  /** The constant's name, if the value has one. */
  readonly label: string | undefined;
  readonly value: bigint;
  readonly kind: MessageKind;
}

/** Words that say nothing of which message is meant. */
const NOISE = /^(?:[tseuk]|st|struct|type|id|msg|message|pkt|packet|rec|record|entry|log|data|payload|frame|tag|kind)$/;

/** Comparing every constant with every struct must stay quick in the largest headers. */
const MOST_COMPARISONS = 2_000_000;

export function wordsOf(name: string): string[] {
  const last = name.slice(name.lastIndexOf(':') + 1);
  return (last.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}

export function enumOf({ type }: NumberField): Tagged | undefined {
  const core = innermost(type);
  return core.kind === 'tagged' ? core : undefined;
}

/** The constants that stand in the same files as the tag or the messages. */
export function constantsNear(header: Header, tag: NumberField, kinds: readonly MessageKind[]): Constant[] {
  const places = [tag.place, enumOf(tag)?.place, ...kinds.map(({ composite }) => composite.members[0]?.place)];
  return constantsIn(header, new Set(places.flatMap((place) => place?.source ?? [])));
}

export function proposePairs(header: Header, tag: NumberField, all: Iterable<MessageKind>): Pair[] {
  const every = [...all];
  const ofForm = (form: MessageKind['form']): MessageKind[] => every.filter((kind) => kind.form === form);
  const members = ofForm('member');
  const wholes = ofForm('whole');
  const kinds = members.length > 0 ? members : wholes.length > 1 ? wholes : ofForm('payload');
  const bits = tag.width ?? tag.scalar.size * 8;
  const fits = ({ value }: Constant): boolean =>
    BigInt.asUintN(bits, value) === value || BigInt.asIntN(bits, value) === value;
  const constants = constantsNear(header, tag, kinds).filter(fits);
  const own = enumOf(tag);
  const families = own ? [constants.filter(({ family }) => family === own)] : familiesOf(constants);

  const stated = kinds.flatMap((kind) => (kind.tagValue === undefined ? [] : [{ value: kind.tagValue, kind }]));
  if (new Set(stated.map(({ value }) => value)).size === stated.length && stated.length > 1) {
    const count = (family: Constant[]): number =>
      stated.filter(({ value }) => family.some((each) => each.value === value)).length;
    const names = families.find((family) => count(family) === stated.length) ?? [];
    return stated.map(({ value, kind }) => ({ label: names.find((each) => each.value === value)?.name, value, kind }));
  }

  let budget = MOST_COMPARISONS;
  const results = families.map((family) => ((budget -= family.length * kinds.length) < 0 ? [] : match(family, kinds)));
  const total = (pairs: Scored[]): number => pairs.reduce((sum, { score }) => sum + score, 0);
  const best = results.reduce((a, b) => (total(b) > total(a) ? b : a), []);
  return best.sort((a, b) => Number(a.value - b.value));
}

/** Each enum is a family, and so are other constants that start with the same one, two or three words. */
function familiesOf(constants: readonly Constant[]): Constant[][] {
  const families = new Map<Tagged | string, Constant[]>();
  for (const constant of constants) {
    const words = wordsOf(constant.name);
    const starts = [1, 2, 3].filter((count) => count < words.length).map((count) => words.slice(0, count).join(' '));
    for (const key of constant.family ? [constant.family] : starts) {
      const family = families.get(key) ?? [];
      family.push(constant);
      families.set(key, family);
    }
  }
  return [...families.values()].filter((family) => family.length > 1);
}

interface Scored extends Pair {
  readonly score: number;
}

/** A name that suits two others equally well is left without a pair. */
function match(family: readonly Constant[], kinds: readonly MessageKind[]): Scored[] {
  const constantWords = family.map(({ name }) => wordsOf(name));
  const kindWords = kinds.map(({ name }) => wordsOf(name));
  const shared = new Set([...sharedWords(constantWords), ...sharedWords(kindWords)]);
  const telling = (words: string[]): string[] => {
    const own = words.filter((word) => !shared.has(word));
    const strong = own.filter((word) => !NOISE.test(word));
    return strong.length > 0 ? strong : own.filter((word) => word.length > 1);
  };
  const kindKeys = kindWords.map(telling);
  const candidates = family.flatMap(({ name: label, value }, index) => {
    if (/(?:^|_)(?:LEN|LENGTH|SIZE|COUNT|MASK|MAX)$/i.test(label)) return [];
    const key = telling(constantWords[index]);
    return kinds.flatMap((kind, other) => {
      const score = likeness(key, kindKeys[other]);
      return score > 0 ? [{ label, value, kind, score }] : [];
    });
  });
  const pairs: Scored[] = [];
  for (const score of [4, 2, 1]) {
    const isFree = (pair: Scored): boolean =>
      pairs.every(({ value, kind }) => value !== pair.value && kind !== pair.kind);
    const level = candidates.filter((pair) => pair.score === score && isFree(pair));
    pairs.push(...level.filter((a) => level.every((b) => a === b || (a.value !== b.value && a.kind !== b.kind))));
  }
  return pairs;
}

/** The words that nearly all the names have, such as a project's prefix. */
function sharedWords(names: readonly string[][]): string[] {
  const counts = new Map<string, number>();
  for (const word of names.flatMap((words) => [...new Set(words)])) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].filter(([, count]) => count > 1 && count > names.length * 0.8).map(([word]) => word);
}

/**
 * Scores how alike two names are: 4 for the same letters, 2 where words are cut short (`lat` and `latitude`), 1 where
 * one has words to spare, and otherwise 0.
 */
function likeness(a: readonly string[], b: readonly string[]): number {
  if (a.length === 0 || b.length === 0) return 0;
  if (a.join('') === b.join('')) return 4;
  const isLike = (x: string, y: string): boolean =>
    x === y || (Math.min(x.length, y.length) >= 3 && (x.startsWith(y) || y.startsWith(x)));
  if (a.length === b.length) return a.every((word, index) => isLike(word, b[index])) ? 2 : 0;
  const [fewer, more] = a.length < b.length ? [a, b] : [b, a];
  const spare = more.filter((word) => !fewer.includes(word));
  // `RCIN2` is another message than `RCIN`.
  return spare.length === more.length - fewer.length && spare.length === 1 && !/^\d/.test(spare[0]) ? 1 : 0;
}
