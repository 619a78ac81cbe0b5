/** What could come next in a filter: column names, or after a comparison with an enum or flag column, its names. */
import type { ColumnInfo, Vocabulary } from '../../src-main/protocol';
import { matching, type Completion } from '../controls/completion';

const TOKEN = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|`[^`]*`?|[\p{L}\p{N}_$][\p{L}\p{N}_.[\]]*|[=!<>]=|&&|\|\||\S/gu;
const OPERAND = /^["'`\p{L}\p{N}_$]/u;
const OPERATOR_WORD = /^(and|or|not)$/;

const PLACES = [
  { text: '$row', detail: 'row number' },
  { text: '$offset', detail: 'offset of the record' },
  { text: '$valid', detail: 'whether the record passes its checks' },
];

export function completeFilter(
  text: string,
  caret: number,
  columns: ColumnInfo[],
  { filterFunctions }: Vocabulary,
): Completion | null {
  const tokens = [...text.matchAll(TOKEN)];
  const current = tokens.find(
    (token) => token.index < caret && caret <= token.index + token[0].length && OPERAND.test(token[0]),
  );
  const from = current?.index ?? caret;
  const to = from + (current?.[0].length ?? 0);
  const typed = text.slice(from, caret);
  const before = tokens.filter((token) => token.index < from).map((token) => token[0]);
  const previous = before.at(-1) ?? '';
  if (previous === ')' || (OPERAND.test(previous) && !OPERATOR_WORD.test(previous))) return null;

  const compares = /^(==?|!=|&|,)$/.test(previous);
  const compared = compares ? columns.find(({ reference }) => reference === before.at(-2)) : undefined;
  const bare = typed.replace(/^["'`]/, '');
  if (compared?.names) {
    const names = compared.names.map((name) => ({ text: JSON.stringify(name), label: name }));
    return { from, to, options: matching(names, bare) };
  }
  if (/^["'\d]/.test(typed) || (typed === '' && !/^(|&&|\|\||and|or|not|!|\()$/.test(previous))) return null;
  const names = columns.map(({ reference, name, type }) => ({ text: reference, label: name, detail: type }));
  const functions = filterFunctions.map(({ name, parameters }) => ({ text: `${name}(`, detail: parameters }));
  return { from, to, options: matching([...names, ...PLACES, ...functions], bare) };
}

/** What the empty box says, with one of the table's own columns where one fits. */
export function exampleFilter(columns: ColumnInfo[]): string {
  const number = columns.findLast(({ kind, reference }) => kind === 'number' && reference.length < 20);
  return number ? `Filter, such as ${number.reference} > 0` : 'Filter';
}
