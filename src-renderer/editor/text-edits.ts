/**
 * The field editor's changes, made to the layout's text so that comments and spacing survive. The text must have an
 * outline, and comes back as `plainJson` writes it. Paths start with a layout key, also when the text is a bare descriptor.
 */
import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import type { LayoutPath } from '../../src-main/protocol';
import { takenTableNames, unusedName } from './field-facts';
import { editEntries, indentAt, inline, newEntry, type Entry } from './json-list';
import { outlineOf, startsWith, valueAt, type OutlineField } from './outline';
import { plainJson } from './plain-json';

const BLANK = '{\n  "format": 1,\n  "record": []\n}\n';

/** Asserts that a part which the text's outline promises is there. */
function present<Part>(part: Part | undefined): Part {
  if (part === undefined) throw new Error('The layout’s text does not match its outline.');
  return part;
}

const childrenOf = (node: Node): Node[] => node.children ?? [];

function tree(text: string): Node {
  return present(parseTree(text, [], { allowTrailingComma: true }));
}

function nodeAt(root: Node, path: LayoutPath): Node | undefined {
  if (root.type !== 'array') return findNodeAtLocation(root, path);
  return path[0] === 'record' ? findNodeAtLocation(root, path.slice(1)) : undefined;
}

function replaceNode(text: string, node: Node, body: string): string {
  return text.slice(0, node.offset) + body + text.slice(node.offset + node.length);
}

/** Gives a blank text or a bare descriptor the object that `path` needs. */
function withRoomFor(text: string, path: LayoutPath): string {
  if (text.trim() === '') return BLANK;
  if (path[0] === 'record') return text;
  const root = tree(text);
  if (root.type !== 'array') return text;
  const record = text.slice(root.offset, root.offset + root.length).replaceAll('\n', '\n  ');
  return replaceNode(text, root, `{\n  "format": 1,\n  "record": ${record}\n}`);
}

function put(text: string, root: Node, path: LayoutPath, value: unknown): string {
  const node = nodeAt(root, path);
  if (node) return replaceNode(text, node, inline(value));
  const key = path[path.length - 1];
  const parent = nodeAt(root, path.slice(0, -1));
  if (typeof key === 'number')
    return editEntries(text, present(parent), (entries) => entries.push(newEntry(inline(value))));
  if (parent?.type !== 'object') return put(text, root, path.slice(0, -1), { [key]: value });
  // Short settings read best above the long lists of fields.
  const lists = key === 'header' ? ['record'] : ['header', 'record'];
  const before = childrenOf(parent).findIndex((property) => lists.includes(childrenOf(property)[0].value));
  return editEntries(text, parent, (entries) => {
    entries.splice(before < 0 ? entries.length : before, 0, newEntry(`${JSON.stringify(key)}: ${inline(value)}`));
  });
}

/** Removes a node from the text, and with it an object that would be left empty. */
function drop(text: string, node: Node): string {
  const entry = node.parent?.type === 'property' ? node.parent : node;
  const parent = present(entry.parent);
  if (parent.type === 'object' && childrenOf(parent).length === 1 && parent.parent) return drop(text, parent);
  return editEntries(text, parent, (entries) => entries.splice(childrenOf(parent).indexOf(entry), 1));
}

/** Sets a name, type, option or layout key. `undefined` removes it. */
export function setValue(typed: string, path: LayoutPath, value: unknown): string {
  const text = plainJson(typed);
  if (value === undefined) {
    const node = text.trim() === '' ? undefined : nodeAt(tree(text), path);
    return node ? drop(text, node) : text;
  }
  const roomy = withRoomFor(text, path);
  return put(roomy, tree(roomy), path, value);
}

function insertEntry(text: string, path: LayoutPath, entry: Entry): string {
  const list = nodeAt(tree(text), path.slice(0, -1));
  if (!list) return insertEntry(setValue(text, path.slice(0, -1), []), path, entry);
  return editEntries(text, list, (entries) => entries.splice(path.at(-1) as number, 0, entry));
}

/** The new field gets the path `path`. */
export function insertField(text: string, path: LayoutPath, field: OutlineField): string {
  return insertEntry(withRoomFor(plainJson(text), path), path, newEntry(inline(field)));
}

export function removeField(typed: string, path: LayoutPath): string {
  const text = plainJson(typed);
  const node = present(nodeAt(tree(text), path));
  const list = present(node.parent);
  const lastOfHeader = path.length === 2 && path[0] === 'header' && childrenOf(list).length === 1;
  return drop(text, lastOfHeader ? list : node);
}

/** Turns a field into a struct whose one field has its type. */
export function nestField(text: string, path: LayoutPath, type: string): string {
  return insertField(setValue(text, [...path, 1], []), [...path, 1, 0], ['field1', type]);
}

/** Makes a struct or an array a table. It keeps the field's name unless another table has that. */
export function makeTable(text: string, path: LayoutPath): string {
  const outline = outlineOf(text);
  const [name] = valueAt(outline, path) as OutlineField;
  const free = unusedName(name, takenTableNames(outline));
  // A table takes no columns from the record, so there is nothing left to hide.
  return setValue(setValue(text, [...path, 2, 'table'], free === name || free), [...path, 2, 'hidden'], undefined);
}

/** The path that a field has after moving from `from` to just before what is now at `before`. */
export function pathAfterMove(from: LayoutPath, before: LayoutPath): LayoutPath {
  const depth = from.length - 1;
  const shifts = startsWith(before, from.slice(0, depth)) && (before[depth] as number) > (from[depth] as number);
  return shifts ? before.with(depth, (before[depth] as number) - 1) : before;
}

/** Moves a field with its comments, in its struct or to another. A struct cannot move into itself. */
export function moveField(typed: string, from: LayoutPath, before: LayoutPath): string {
  const text = plainJson(typed);
  if (startsWith(before, from)) return text;
  const node = present(nodeAt(tree(text), from));
  const to = pathAfterMove(from, before);
  const sameList = from.length === to.length && startsWith(to, from.slice(0, -1));
  let entry!: Entry;
  const rest = editEntries(text, present(node.parent), (entries) => {
    entry = { ...entries.splice(from.at(-1) as number, 1)[0], space: null };
    if (sameList) entries.splice(to.at(-1) as number, 0, entry);
  });
  if (sameList) return rest;
  const oldIndent = `\n${indentAt(text, node.offset)}`;
  const newIndent = `\n${indentAt(rest, present(nodeAt(tree(rest), to.slice(0, -1))).offset)}  `;
  const indented = (part: string): string => part.replaceAll(oldIndent, newIndent);
  return insertEntry(rest, to, { ...entry, above: indented(entry.above), body: indented(entry.body) });
}

/** Puts one of a mistake's choices in its range, which is a whole value. */
export function mend(text: string, { from, to }: { from: number; to: number }, choice: string): string {
  return text.slice(0, from) + JSON.stringify(choice) + text.slice(to);
}
