/**
 * A JSON array or object as a list of entries that keep their comments and spacing when they move. jsonc-parser's own
 * `modify` cannot move an entry, drops the comments beside one that it removes, and spreads a tuple over several lines.
 */
import type { Node } from 'jsonc-parser';

export interface Entry {
  /** The white space before it, or null to do as its neighbours do. */
  space: string | null;
  /** Comments above it, up to its first character. */
  above: string;
  body: string;
  /** Comments after it on the same line. */
  beside: string;
}

const TRIVIA = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\/|\r\n?|\n|,|[^\S\r\n]+/g;

export function newEntry(body: string): Entry {
  return { space: null, above: '', body, beside: '' };
}

/** Drops the comma from what lies between two entries, and cuts the rest at the end of its first line. */
function splitGap(gap: string): [sameLine: string, rest: string] {
  const tokens = (gap.match(TRIVIA) ?? []).filter((token) => token !== ',');
  const lineEnd = Math.max(
    0,
    tokens.findIndex((token) => /^[\r\n]/.test(token)),
  );
  return [tokens.slice(0, lineEnd).join('').trimEnd(), tokens.slice(lineEnd).join('')];
}

/** The white space that starts the line on which `offset` lies. */
export function indentAt(text: string, offset: number): string {
  return text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset).replace(/[^ \t][^]*/, '');
}

/** Gives the text after `change` has rearranged the entries of the array or object `node`. */
export function editEntries(text: string, node: Node, change: (entries: Entry[]) => void): string {
  const end = node.offset + node.length - 1;
  const entries: Entry[] = [];
  let opening = '';
  let at = node.offset + 1;
  const gapTo = (offset: number): string => {
    const [sameLine, rest] = splitGap(text.slice(at, offset));
    if (entries.length > 0) entries[entries.length - 1].beside = sameLine;
    else opening = sameLine;
    return rest;
  };
  for (const child of node.children ?? []) {
    const gapBefore = gapTo(child.offset);
    const above = gapBefore.trimStart();
    at = child.offset + child.length;
    const space = gapBefore.slice(0, gapBefore.length - above.length);
    entries.push({ space, above, body: text.slice(child.offset, at), beside: '' });
  }
  let closing = gapTo(end);

  const indent = indentAt(text, node.offset);
  const newLine = `\n${indent}  `;
  const wasEmpty = entries.length === 0;
  const firstSpace = entries[0]?.space ?? (node.type === 'array' ? newLine : ' ');
  const usualSpace = (entries[1]?.space ?? firstSpace).replace(/^\s*\n/, '\n') || ' ';
  if (!wasEmpty) entries[0].space = null;
  change(entries);
  if (wasEmpty && closing.trim() === '') closing = node.type === 'array' ? `\n${indent}` : ' ';
  if (entries.length === 0 && (opening + closing).trim() === '') closing = '';

  let result = text.slice(0, node.offset + 1) + opening;
  let afterComment = opening !== '';
  const onNewLine = (space: string, line: string): string =>
    afterComment && !/^\s*[\r\n]/.test(space) ? line + space.trimStart() : space;
  entries.forEach((entry, index) => {
    result += onNewLine(index === 0 ? firstSpace : (entry.space ?? usualSpace), newLine);
    result += entry.above + entry.body + (index < entries.length - 1 ? ',' : '') + entry.beside;
    afterComment = entry.beside !== '';
  });
  return result + onNewLine(closing, `\n${indent}`) + text.slice(end);
}

/** A value on one line, spaced as layouts usually are. As in JSON, a property that is undefined is left out. */
export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const properties = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}: ${inline(item)}`);
  return properties.length === 0 ? '{}' : `{ ${properties.join(', ')} }`;
}
