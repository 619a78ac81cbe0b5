/** What a user can choose from to make tables of a struct, and which choices are worth offering unasked. */
import { plural, quoted } from '../../messages/wording';
import type { CStruct, Header } from '../header';
import type { CDetails, COffer, TableSettings } from '../settings';
import { resolve } from '../types';
import { arraysOf } from './array';
import { messageKinds, slotOf } from './kinds';
import { pairText } from './messages';
import { enumOf, proposePairs, wordsOf } from './pairing';
import { numberFields } from './parts';

const TAG_WORD = /^(?:type|kind|tag|id|msgid|event|cmd|command|opcode|code)$/;
const COUNT_WORD = /^(?:count|cnt|n|num|used|nsamples|samples|entries|records)$/;
const MOST_TAGS_TRIED = 4;

export function tableChoices(
  header: Header,
  struct: CStruct | undefined,
  settings: TableSettings,
): Pick<CDetails, 'numbers' | 'tags' | 'arrays' | 'messages' | 'pairs'> {
  if (!struct) return { numbers: [], tags: [], arrays: [], messages: [], pairs: settings.message ?? [] };
  const numbers = numberFields(struct.composite);
  const tag = numbers.find(({ path }) => path === settings.tag);
  const kinds = tag ? [...messageKinds(header, struct, tag).values()] : [];
  const paths = numbers.map(({ path }) => path);
  const hasKinds = header.structs.length > 1 || numbers.some((field) => slotOf(struct, field));
  return {
    numbers: paths,
    tags: hasKinds ? paths : [],
    arrays: [...arraysOf(struct.composite).keys()],
    messages: kinds.map(({ name }) => name),
    pairs: settings.message ?? (tag ? proposePairs(header, tag, kinds).map(pairText) : []),
  };
}

/** `isVarying` says that the file likely holds messages of several sizes, so that its size tells nothing of the target. */
export function tableOffers(header: Header, struct: CStruct): { offers: COffer[]; isVarying: boolean } {
  const { composite, name } = struct;
  const numbers = numberFields(composite);
  const tags = numbers.filter((field) => enumOf(field) ?? TAG_WORD.test(wordsOf(field.name).at(-1) ?? ''));
  for (const tag of tags.slice(0, MOST_TAGS_TRIED)) {
    const pairs = proposePairs(header, tag, messageKinds(header, struct, tag).values());
    const isHeader = wordsOf(name).some((word) => /^(?:header|hdr|head)$/.test(word));
    if (pairs.length < 2 || (pairs[0].kind.form === 'payload' && !isHeader)) continue;
    const offer = {
      text: `${quoted(tag.path)} seems to choose between ${plural(pairs.length, 'kind')} of message.`,
      label: 'Make a table of each',
      flags: `--tag ${tag.path}`,
      change: { tag: tag.path },
    };
    return { offers: [offer], isVarying: pairs[0].kind.form !== 'member' };
  }

  const [largest] = [...arraysOf(composite).values()].sort((a, b) => b.array.size - a.array.size);
  const counter = numbers.find((field) => wordsOf(field.name).some((word) => COUNT_WORD.test(word)));
  const isOfStructs = largest && resolve(largest.array.element, largest.place).kind === 'composite';
  const isBlock =
    largest && counter && largest.array.size * 2 > composite.size && (isOfStructs || largest.array.length > 16);
  if (!isBlock) return { offers: [], isVarying: false };
  const offer = {
    text: `${quoted(name)} seems to be a block of ${quoted(largest.name)}, counted by ${quoted(counter.path)}.`,
    label: 'Make a row of each element',
    flags: `--array ${largest.name} --array-count ${counter.path}`,
    change: { array: largest.name, arrayCount: counter.path },
  };
  return { offers: [offer], isVarying: false };
}
