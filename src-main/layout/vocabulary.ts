import { CRC_MODELS } from './checksums';
import { ENCODINGS } from './encodings';
import { DESCRIPTOR_MEANINGS, FIELD_OPTIONS, LAYOUT_SETTINGS, TIME_UNITS } from './settings';
import { BASE_TYPES } from './base-types';

interface Word {
  name: string;
  meaning: string;
}

const wordsOf = (settings: Record<string, { meaning: string }>): Word[] =>
  Object.entries(settings).map(([name, { meaning }]) => ({ name, meaning }));

/** The words of the layout format, for completion in an editor. A type that needs a size comes with one. */
export const vocabulary = {
  types: BASE_TYPES.map(({ name, size, meaning }): Word => ({ name: size === 'given' ? `${name}[8]` : name, meaning })),
  encodings: ENCODINGS,
  times: TIME_UNITS,
  crcs: CRC_MODELS.map(({ name, aliases, width }) => ({ name, aliases, width })),
  fieldOptions: wordsOf(FIELD_OPTIONS),
  layoutKeys: [
    ...wordsOf(LAYOUT_SETTINGS),
    ...Object.entries(DESCRIPTOR_MEANINGS).map(([name, meaning]): Word => ({ name, meaning })),
  ],
};
