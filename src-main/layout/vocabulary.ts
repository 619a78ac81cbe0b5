import { BASE_TYPES, type BaseType } from './base-types';
import { CRC_MODELS } from './checksums';
import { ENCODINGS } from './encodings';
import { functionsOf } from './expression/functions';
import { DESCRIPTOR_MEANINGS, FIELD_OPTIONS, LAYOUT_SETTINGS, TIME_UNITS } from './settings';

interface Word {
  name: string;
  meaning: string;
}

export interface TypeWord extends Word {
  /** Decides which options an editor offers. A `number` is a float, or is stored as decimal digits. */
  family: 'integer' | 'number' | 'text' | 'calc' | 'pad' | 'other';
  /** Whether the type's name can end in `le` or `be`. */
  hasByteOrder: boolean;
  hasBitFields: boolean;
}

function familyOf({ kind, gives, digits }: BaseType): TypeWord['family'] {
  if (kind === 'calc' || kind === 'pad') return kind;
  if (kind === 'char' || kind === 'cstring' || kind === 'pstring') return 'text';
  if (gives === 'text' || kind === 'bool') return 'other';
  return gives === 'float' || digits ? 'number' : 'integer';
}

function typeWord(type: BaseType): TypeWord {
  const { name, size, meaning, ordered, kind } = type;
  return {
    name: size === 'given' ? `${name}[8]` : name,
    meaning,
    family: familyOf(type),
    hasByteOrder: ordered === true && size !== 1,
    hasBitFields: kind === 'integer',
  };
}

const wordsOf = (settings: Record<string, { meaning: string }>): Word[] =>
  Object.entries(settings).map(([name, { meaning }]) => ({ name, meaning }));

/** The words of the layout format, for completion in an editor. A type that needs a size comes with one. */
export const vocabulary = {
  types: BASE_TYPES.map(typeWord),
  filterFunctions: functionsOf('filter').map(({ name, parameters }) => ({ name, parameters })),
  encodings: ENCODINGS,
  times: TIME_UNITS,
  crcs: CRC_MODELS.map(({ name, aliases, width }) => ({ name, aliases, width })),
  fieldOptions: wordsOf(FIELD_OPTIONS),
  layoutKeys: [
    ...wordsOf(LAYOUT_SETTINGS),
    ...Object.entries(DESCRIPTOR_MEANINGS).map(([name, meaning]): Word => ({ name, meaning })),
  ],
};
