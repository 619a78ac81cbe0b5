/** Renames a field together with the expressions that use it. */
import type { LayoutPath } from '../messages/errors';
import { nameReference } from './expression/parse';
import { replaceNames } from './expression/rewrite';
import { ALL, type Descriptor, type Field, type Layout } from './format';
import { parseType, typeText } from './types';

/** A value to set in a layout. The editor applies these to its text, which keeps the comments. */
export interface LayoutEdit {
  path: LayoutPath;
  value: string;
}

/** These options are read before their field has a value, and the others after. */
const BEFORE_OPTIONS = ['if', 'at', 'from', 'count', 'value', 'scale', 'add'] as const;
const AFTER_OPTIONS = ['size', 'check'] as const;
const FILE_KEYS = ['start', 'end', 'count', 'trailer'] as const;

/** `target` is one of the layout's own fields. The edits leave out its name itself. */
export function editsForRename(layout: Layout, target: Field, newName: string): LayoutEdit[] {
  const edits: LayoutEdit[] = [];
  const header: Field = ['header', layout.header ?? []];
  /** The fields that each enclosing struct has given so far, outermost first. */
  const scopes: Field[][] = [[header]];

  const renamed = (name: string): string | undefined => {
    const scope = scopes.findLast((fields) => fields.some((field) => leads(field, name)));
    const at = scope && placeOf(target, scope, name, 0);
    return at === undefined ? at : nameReference(name.slice(0, at) + newName + name.slice(at + target[0].length));
  };
  const rewritten = (amount: string): string => (amount === ALL ? amount : replaceNames(amount, renamed));
  const rewrite = (path: LayoutPath, value: unknown, change = rewritten): void => {
    if (typeof value === 'string' && change(value) !== value) edits.push({ path, value: change(value) });
  };
  const rewrittenType = (text: string): string => {
    const type = parseType(text);
    return typeText({
      ...type,
      length: type.length && rewritten(type.length),
      dimensions: type.dimensions.map(rewritten),
    });
  };

  /** `last` rewrites what may use all of the struct's own fields. */
  const visit = (descriptor: Descriptor, path: LayoutPath, last?: () => void): void => {
    const known: Field[] = [];
    scopes.push(known);
    descriptor.forEach((field, index) => {
      const [, type, options = {}] = field;
      const rewriteOptions = (keys: typeof BEFORE_OPTIONS | typeof AFTER_OPTIONS): void =>
        keys.forEach((key) => rewrite([...path, index, 2, key], options[key]));
      // A calc can name itself, within `previous`.
      if (type === 'calc' && /\bprevious\b/.test(String(options.value))) known.push(field);
      rewriteOptions(BEFORE_OPTIONS);
      rewrite([...path, index, 1], type, rewrittenType);
      known.push(field);
      if (typeof type === 'string') rewriteOptions(AFTER_OPTIONS);
      else visit(type, [...path, index, 1], () => rewriteOptions(AFTER_OPTIONS));
    });
    last?.();
    scopes.pop();
  };

  visit(layout.header ?? [], ['header']);
  for (const key of FILE_KEYS) rewrite([key], layout[key]);
  visit(layout.record, ['record'], () => rewrite(['size'], layout.size));
  return edits;
}

/** Whether a path such as `points[2].y` starts at this field. */
function leads([name]: Field, path: string): boolean {
  return name !== '' && path.startsWith(name) && /^($|[.[])/.test(path.slice(name.length));
}

/** The index in a path at which the target's name stands, if the part of the path after `from` goes through it. */
function placeOf(target: Field, fields: Field[], path: string, from: number): number | undefined {
  const field = fields.find((candidate) => leads(candidate, path.slice(from)));
  if (!field || field === target) return field && from;
  const dot = path.indexOf('.', from + field[0].length);
  return Array.isArray(field[1]) && dot >= 0 ? placeOf(target, field[1], path, dot + 1) : undefined;
}
