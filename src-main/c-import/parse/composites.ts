/** Structs and unions. */
import { placeMembers } from '../placement';
import { attempt, fail, orFail } from '../problem';
import type { Composite, Tagged } from '../types';
import type { Attributes } from './attributes';
import { readMembers } from './members';
import type { Parser } from './parser';
import { readTag, readTrailingAttributes } from './tags';

/** Reads from the word `struct`, `union` or `class` on. `leading` are the attributes in front of it. */
export function readComposite(parser: Parser, leading: Attributes): Tagged {
  const { cursor, scope, target, header } = parser;
  const keyword = cursor.next();
  const attributes: Attributes = { packed: leading.packedKeyword, request: leading.declspec };
  const tag = readTag(parser, attributes);
  if (cursor.is(':')) fail(cursor.peek(), 'The layout of a C++ class that has a base class is not known.');
  if (!cursor.is('{')) return scope.mention(keyword, tag ?? cursor.unexpected('a name or "{"'));

  const [start, end] = [cursor.index, cursor.closer()];
  const type = scope.open(keyword, tag);
  const twice = type.definition;
  parser.defined.push(type);
  const members = readMembers(parser, end);
  readTrailingAttributes(parser, attributes);
  type.definition = attempt((): Composite => {
    orFail(twice ?? attributes.problem ?? parser.packingDoubt);
    // Microsoft's compiler takes the packing in force at the opening brace, and gcc that at the closing one.
    const packing = header.packing.get(target.abi === 'msvc64' ? start : end);
    orFail(packing?.foreign);
    const rules = {
      union: keyword.text === 'union',
      microsoft: attributes.microsoft ?? target.abi === 'msvc64',
      packed: attributes.packed ?? false,
      most: orFail(packing?.most),
      request: attributes.request,
    };
    if (rules.microsoft && target.abi === 'i386') fail(keyword, 'The attribute "ms_struct" is not supported on i386.');
    const placement = placeMembers(orFail(members), rules, target);
    const byName = new Map(placement.members.map((member) => [member.name, member]));
    return { kind: 'composite', ...placement, byName, endian: attributes.endian ?? packing?.endian };
  });
  if (leading.packedKeyword) leading.packed = leading.packedKeyword = undefined;
  return type;
}
