/** What a copybook leaves open, and producers settle in different ways. docs/importing.md explains each choice. */

export const COBOL_CHOICES = {
  recfm: ['f', 'v', 'vb'],
  rdw: ['ibm', 'exclusive', 'little'],
  odo: ['slide', 'full', 'tight'],
  floats: ['ibm', 'ieee'],
  binarySize: ['2-4-8', '1-2-4-8', '1-8'],
} as const;

type Choices = typeof COBOL_CHOICES;

export type CobolChoices = { -readonly [Key in keyof Choices]: Choices[Key][number] };

export interface CobolSettings extends Partial<CobolChoices> {
  encoding?: string;
}

/** The settings in force: those that the user chose, those that the data showed, and the usual ones for the rest. */
export interface Conventions extends CobolChoices {
  encoding: string;
  /** The order of the machine's own numbers, such as COMP-5. COMP is big-endian everywhere. */
  endian: 'little' | 'big';
}
