export interface Suggestion {
  /** What is put in the box. */
  text: string;
  /** What is shown and matched, if not the text. */
  label?: string;
  detail?: string;
  /** A part of the text to leave selected, for typing over. */
  placeholder?: string;
}

/** Suggestions for the part of a box's text from `from` up to `to`. */
export interface Completion {
  from: number;
  to: number;
  options: Suggestion[];
}

const MOST_SHOWN = 100;

/**
 * Lists the suggestions that equal what was typed, then those that start with it, then those that hold it, in any
 * letter case.
 */
export function matching(suggestions: Suggestion[], typed: string): Suggestion[] {
  const wanted = typed.toLowerCase();
  const ranks: Suggestion[][] = [[], [], []];
  for (const suggestion of suggestions) {
    const label = (suggestion.label ?? suggestion.text).toLowerCase();
    const at = label.indexOf(wanted);
    if (at >= 0) ranks[label === wanted ? 0 : at === 0 ? 1 : 2].push(suggestion);
  }
  return ranks.flat().slice(0, MOST_SHOWN);
}
