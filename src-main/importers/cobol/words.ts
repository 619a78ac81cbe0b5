/**
 * Splits COBOL source into words. Fixed source keeps the columns of a punched card, and free source has none:
 *
 *     000100 01  SAMPLE PIC X(8).                                             PAYROLL1
 *     └─1-6┘7└─ 8 to 72: the text ───────────────────────────────────────────┘└─73-80┘
 *     sequence number, indicator (* or / for a comment, - to continue), text, and identification
 */
import type { Fail, Span } from '../text-place';

export interface Word extends Span {
  kind: 'word' | 'literal' | 'period';
  /** A word's text is as it was written, and a literal's is without its quotes. */
  text: string;
  /** The letters before a literal's opening quote, such as the X of X'1F'. */
  prefix?: string;
}

interface Line {
  text: string;
  from: number;
  /** The indexes in `text` of columns 7 and 73, with tabs taken to stop every 8 columns. */
  indicatorAt: number;
  marginAt: number;
}

const WORD = /([a-z]{0,2})(['"])((?:(?!\2).|\2\2){0,9999})(\2)?|\*>.*|[^\s'"]+|['"]/gi;
const LISTING_CONTROL = /^\s*(EJECT|SKIP[123]|TITLE\s+(['"]).*\2)\s*(\.\s*)?$/i;
const FORMAT_DIRECTIVE = /^[\s\d]*(>>\s*SOURCE\b|\$\s*SET\s+SOURCEFORMAT\b)/i;
const CLAUSE_WORD = /\b(COMP|BINARY|PIC|OCCURS|SYNC|SIGN|LEADING|TRAILING|SEPARATE|USAGE)\b|\(/i;

export function splitWords(text: string, fail: Fail): Word[] {
  const lines = linesOf(text).filter((line) => line.text !== '' && !FORMAT_DIRECTIVE.test(line.text));
  const code = lines.filter((line) => !/^\s*\*/.test(line.text));
  const isFixed = !code.some(showsFreeForm);
  const isComment = ({ text, indicatorAt }: Line): boolean => isFixed && /[*/$]|d/i.test(text[indicatorAt] ?? '');
  const hasMargin = isFixed && !code.some((line) => !isComment(line) && runsPastMargin(line));

  const words: Word[] = [];
  let openLiteral: Word | undefined;
  for (const line of code) {
    const start = isFixed ? line.indicatorAt + 1 : 0;
    const area = line.text.slice(start, hasMargin ? line.marginAt : undefined);
    if (isComment(line) || /^\s*(\*|$)/.test(area) || LISTING_CONTROL.test(area)) continue;
    let continues = isFixed && line.text[line.indicatorAt] === '-';
    for (const { 0: written, 1: prefix, 2: quote, 3: inside, 4: closer, index } of area.matchAll(WORD)) {
      if (written.startsWith('*>')) break;
      const from = line.from + start + index;
      const last = words.at(-1);
      if (openLiteral && !(continues && quote)) fail(openLiteral, 'The closing quote is missing.');
      const made: Word[] = quote
        ? [{ kind: 'literal', text: inside.replaceAll(quote + quote, quote), prefix, from, to: from + written.length }]
        : withoutPunctuation(written, from);
      if (continues && last && last.kind !== 'period' && last.kind === made[0]?.kind) {
        last.text += made[0].text;
        made.shift();
      }
      words.push(...made);
      openLiteral = quote && !closer ? words.at(-1) : undefined;
      continues = false;
    }
  }
  if (openLiteral) fail(openLiteral, 'The closing quote is missing.');
  return words;
}

/** A period, comma or semicolon separates only when a space follows it. Elsewhere it is part of a PICTURE or a number. */
function withoutPunctuation(written: string, from: number): Word[] {
  const mark = /[.,;]$/.exec(written)?.[0] ?? '';
  const to = from + written.length - mark.length;
  const words: Word[] = to > from ? [{ kind: 'word', text: written.slice(0, to - from), from, to }] : [];
  return mark === '.' ? [...words, { kind: 'period', text: '.', from: to, to: to + 1 }] : words;
}

function linesOf(source: string): Line[] {
  // DOS ends a file with the character 0x1A.
  return Array.from(source.replaceAll('\x1a', ' ').matchAll(/[^\r\n]+/g), ({ 0: whole, index }) => {
    const text = whole.trimEnd();
    return { text, from: index, indicatorAt: indexOfColumn(text, 7), marginAt: indexOfColumn(text, 73) };
  });
}

function indexOfColumn(text: string, column: number): number {
  let index = 0;
  for (let filled = 0; index < text.length; index++) {
    filled = text[index] === '\t' ? (filled | 7) + 1 : filled + 1;
    if (filled >= column) break;
  }
  return index;
}

/** Whether a line has text where fixed source has only its sequence number and indicator. */
function showsFreeForm({ text, indicatorAt }: Line): boolean {
  const sequence = text.slice(0, indicatorAt);
  const rest = text.slice(indicatorAt);
  if (!/^([\s*/$-]|d\s|$)/i.test(rest)) return true;
  const isLevelAndName = /^\s*\d\d?(\s+[a-z].*)?\s*$/i.test(sequence) && /^\s+(?!\d\d?\s)\S/.test(rest);
  return (
    isLevelAndName ||
    /^\s*\d\d?\s+[a-z]/i.test(sequence) ||
    /^\s*(PIC|COMP|SIGN|SYNC|VALUE|USAGE|OCCURS)\b/i.test(sequence)
  );
}

/** Whether what stands after column 72 is program text, as some compilers allow, rather than an identification. */
function runsPastMargin({ text, marginAt }: Line): boolean {
  const tail = text.slice(marginAt);
  if (tail === '' || text.slice(0, marginAt).includes('*>')) return false;
  const cutsWord = /^[^\s.]\S/.test(text.slice(marginAt - 1)) && tail.length < 8;
  return cutsWord || tail.length > 8 || tail.endsWith('.') || CLAUSE_WORD.test(tail);
}
