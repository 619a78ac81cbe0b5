/** Shares a line of the field list among a name, a type and a hint at the options. The fonts are FieldLine's. */
import { textWidth } from '../text-width';
import { optionHint, type FieldRow } from './field-rows';
import type { OutlineField } from './outline';

export interface LineFit {
  nameWidth: number;
  /** The type goes under the name, as they do not fit side by side. */
  stacked: boolean;
  /** The hint is empty if there is none, or if there is no room for all of it. */
  hint: string;
}

/** The pixels that a box takes besides its text: its padding and border, and room for the caret. */
const BOX_EDGES = 11;
const HINT_EDGES = 9;
/** The button for the options, with only its icon. */
const BARE_OPTIONS = 22;
const LEAST_NAME = 72;
/** Later rows follow the column that these settle on. */
const MEASURED_ROWS = 200;

function needsOf(field: OutlineField): { name: number; type: number; hint: number } {
  const [name, type] = field;
  return {
    name: textWidth(name, '500 13px Inter') + BOX_EDGES,
    type: textWidth(typeof type === 'string' ? type : 'struct >', '12px "JetBrains Mono"') + BOX_EDGES,
    hint: Math.max(BARE_OPTIONS, textWidth(optionHint(field), '11px Inter') + HINT_EDGES),
  };
}

export function indentOf({ indexes }: FieldRow): number {
  return Math.min(indexes.length - 1, 4) * 10;
}

/** Where the types start: after the longest name, or sooner if that lets more of them stand in line. */
export function typeColumn(rows: FieldRow[], room: number): number {
  const spans = rows.slice(0, MEASURED_ROWS).flatMap((row) => {
    const needs = row.field && needsOf(row.field);
    return needs ? [{ from: indentOf(row) + needs.name, to: room - needs.type - needs.hint }] : [];
  });
  const inLineAt = (column: number): number => spans.filter(({ from, to }) => from <= column && column <= to).length;
  const columns = new Set(spans.map(({ from }) => Math.max(LEAST_NAME, from)));
  return [...columns].reduce((best, column) => (inLineAt(column) > inLineAt(best) ? column : best), LEAST_NAME);
}

/** `room` and `column` count from where this row's name starts. A row leaves the column sooner than cut a word. */
export function fitLine(field: OutlineField, room: number, column: number): LineFit {
  const needs = needsOf(field);
  const stacked = needs.name + needs.type + BARE_OPTIONS > room;
  const rest = room - (stacked ? 0 : needs.type);
  const hasHint = needs.name + needs.hint <= rest;
  const most = rest - (hasHint ? needs.hint : BARE_OPTIONS);
  return {
    nameWidth: stacked ? most : Math.min(most, Math.max(column, needs.name)),
    stacked,
    hint: hasHint ? optionHint(field) : '',
  };
}
