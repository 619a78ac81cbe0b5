import { namesIn, parseExpression } from './parse';

/** Puts other text in the place of some of an expression's names, and leaves all else as it was typed. */
export function replaceNames(source: string, replacement: (name: string) => string | undefined): string {
  return namesIn(parseExpression(source))
    .toSorted((a, b) => b.from - a.from)
    .reduce((text, { name, from, to }) => {
      const other = replacement(name);
      return other === undefined ? text : text.slice(0, from) + other + text.slice(to);
    }, source);
}
