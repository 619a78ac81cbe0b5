/** The part of a declaration before the names: `static const unsigned long`, `struct point { … }`, `DWORD`. */
import { quoted } from '../../messages/wording';
import type { Target } from '../abi';
import type { Token } from '../lexer';
import { fail, Problem } from '../problem';
import { type CType, scalar, typeOrSizeless } from '../types';
import { readAttributes } from './attributes';
import { readComposite } from './composites';
import { readEnum } from './enums';
import { readMeasured } from './expressions';
import { notAType, readName, TYPE_OPERATORS } from './lookup';
import type { Attributes, Parser, Specifiers } from './parser';
import { AUTO, BASIC_WORDS, QUALIFIERS, TAG_WORDS } from './words';

export function readSpecifiers(parser: Parser): Specifiers {
  const { cursor, current } = parser;
  const attributes: Attributes = {};
  const qualifiers = new Set<string>();
  const basic: Token[] = [];
  let type: CType | undefined;
  let unknown: Token | undefined;
  let hasBody = false;
  for (;;) {
    if (readAttributes(parser, attributes)) continue;
    const { kind, text } = cursor.peek();
    if (QUALIFIERS.has(text)) qualifiers.add(cursor.next().text);
    else if (type || (kind !== 'word' && text !== '::')) break;
    else if (BASIC_WORDS.has(text)) basic.push(cursor.next());
    else if (basic.length > 0) break;
    else if (TAG_WORDS.has(text)) {
      const before = current.defined.length;
      type = cursor.nested(() => (text === 'enum' ? readEnum(parser, attributes) : readComposite(parser, attributes)));
      hasBody = current.defined.length > before;
    } else if (cursor.accept('auto')) type = AUTO;
    else if (TYPE_OPERATORS.has(text) && cursor.is('(', 1)) {
      const after = cursor.after(++cursor.index);
      type = typeOrSizeless(() => cursor.nested(() => readMeasured(parser)));
      cursor.index = after;
    } else {
      const name = readName(parser, true);
      const { binding } = name;
      if (binding?.kind === 'type') type = binding.type;
      else {
        unknown = name.unknown ?? name.token;
        // A template's argument that was not understood is bound as a constant, whichever kind it was.
        const isSpoiled = binding?.kind === 'constant' && binding.value instanceof Problem;
        type = { kind: 'sizeless', problem: isSpoiled ? (binding.value as Problem) : notAType(parser, name) };
      }
    }
  }
  type ??= basic.length > 0 ? basicType(basic, parser.target) : cursor.unexpected('a type');
  return { type, attributes, qualifiers, unknown, hasBody };
}

function basicType(tokens: Token[], target: Target): CType {
  const all = tokens.map((token) => token.text.replace(/^__signed_*$/, 'signed'));
  const sign = all.find((word) => word === 'signed' || word === 'unsigned');
  const core = all.filter((word) => word !== sign && word !== 'int' && word !== '_Complex').sort();
  const name = core.join(' ');
  if (name === 'void') return { kind: 'sizeless', problem: new Problem(tokens[0], '"void" has no size.') };
  if (name === '_Bool') return scalar('bool', 1, false, target);
  if (name === '__wchar_t') return { ...scalar('integer', 2, false, target), character: true };
  if (name === 'char' && !sign) return { ...scalar('integer', 1, target.signedChar, target), character: true };

  const floats = {
    _Float16: 2,
    __fp16: 2,
    float: 4,
    _Float32: 4,
    double: target.double,
    _Float64: 8,
    'double long': target.longDouble,
  };
  const floatSize = new Map(Object.entries(floats)).get(name);
  if (floatSize) {
    const element = scalar('float', floatSize, true, target);
    return all.includes('_Complex')
      ? { kind: 'array', element, length: 2, size: floatSize * 2, align: element.align, dimensions: 1 }
      : element;
  }
  const integers = { char: 1, short: 2, '': target.int, long: target.long, 'long long': 8 };
  const size = new Map(Object.entries(integers)).get(name) ?? Number(/^__int(\d+)$/.exec(name)?.[1]) / 8;
  if (!size || all.includes('_Complex')) fail(tokens[0], `${quoted(all.join(' '))} is not a type.`);
  return scalar('integer', size, sign !== 'unsigned', target);
}
