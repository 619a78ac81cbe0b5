/** Parses the definitions of structs, unions and classes. */
import { quoted } from '../../messages/wording';
import { joined } from '../assumption';
import { placeMembers, resistsPacking } from '../placement';
import { attempt, fail, orFail, Problem } from '../problem';
import { type Composite, type Member, namedMembers, resolve, type Tagged } from '../types';
import { openType } from './guarded';
import { notAType, readName } from './lookup';
import { readMembers } from './members';
import { type Attributes, inScope, type Parser, useExtent } from './parser';
import { Scope } from './scope';
import { mentioned, readTag, readTrailingAttributes } from './tags';

const KEIL_NOTE =
  '"__packed" before "struct" is taken as the keyword of Keil and IAR, which packs. ' +
  'Under gcc it is a macro that packs nothing in that place: define __packed as nothing for that.';

const EMPTY_NOTE =
  'A struct with no members takes no bytes, as in C. In C++ it takes one: define __cplusplus for that.';

/** Reads from the word `struct`, `union` or `class` on. `leading` are the attributes in front of it. */
export function readComposite(parser: Parser, leading: Attributes): Tagged {
  const { cursor, target, header, build } = parser;
  const keyword = cursor.next();
  const attributes: Attributes = { packed: leading.packedKeyword, request: leading.declspec };
  const tag = readTag(parser, attributes);
  const bases = cursor.is(':') ? readBases(parser) : [];
  if (!cursor.is('{')) return mentioned(parser, keyword, tag);

  const start = cursor.index;
  const end = cursor.closer();
  const type = openType(parser, keyword, tag?.token, tag?.owner ?? undefined);
  const twice = type.definition;
  const scope = Scope.of(type) ?? parser.scope;
  for (const base of bases instanceof Problem ? [] : bases) scope.imports.add(Scope.of(base.type) ?? scope);
  const body = inScope(parser, scope, () => readMembers(parser, type, keyword, end));
  readTrailingAttributes(parser, attributes);
  // Microsoft's compiler takes the packing in force at the opening brace, and gcc that at the closing one.
  const packing = header.packing.get(target.system === 'windows' ? start : end);
  const notes = leading.packedKeyword ? [KEIL_NOTE] : [];
  type.definition = attempt((): Composite => {
    orFail(twice ?? attributes.problem ?? parser.packingDoubt ?? packing?.foreign);
    const members = [...namedApart(orFail(bases), body.members), ...orFail(body.problem ?? body.members)];
    const rules = {
      union: keyword.text === 'union',
      microsoft: attributes.microsoft ?? target.system === 'windows',
      packed: attributes.packed ?? false,
      most: orFail(packing?.most),
      request: attributes.request,
      cpp: build.language === 'c++' || members.some(({ isBase }) => isBase) || body.nonPod,
      nonPod: body.nonPod,
    };
    if (rules.microsoft && target.abi === 'i386') fail(keyword, 'The attribute "ms_struct" is not supported on i386.');
    const placement = placeMembers(members, rules, target);
    if (members.length === 0 && !rules.cpp && build.language === 'either') notes.push(EMPTY_NOTE);
    const loose = rules.packed ? members.find((member) => resistsPacking(member, target)) : undefined;
    if (loose?.name) notes.push(`${quoted(loose.name)} is not packed, as under g++, because its type is not POD.`);
    const byName = new Map(placement.members.map((member) => [member.name, member]));
    return { kind: 'composite', ...placement, byName, endian: attributes.endian ?? packing?.endian };
  });
  type.assumed = [body.assumed, packing?.assumed, notes].reduce(joined, parser.current.assumed);
  if (leading.packedKeyword) leading.packed = leading.packedKeyword = undefined;
  return type;
}

/** Reads up to the body even past a base that is not known, since the body may declare structs of its own. */
function readBases(parser: Parser): Member[] | Problem {
  const { cursor } = parser;
  const start = cursor.index;
  const bases = attempt(() => {
    const read: Member[] = [];
    do {
      cursor.next();
      while (/^(?:public|private|protected)$/.test(cursor.peek().text)) cursor.next();
      if (cursor.is('virtual')) fail(cursor.peek(), 'The layout of a C++ class with a virtual base is not known.');
      const name = readName(parser, true);
      const { binding, token: place } = name;
      if (binding?.kind === 'constant') orFail(binding.value);
      if (binding?.kind !== 'type') throw notAType(parser, name);
      const { type } = binding;
      useExtent(parser, type, place);
      if (resolve(type, place).kind !== 'composite')
        fail(place, `${quoted(place.text)} is not supported as a base class.`);
      read.push({ name: undefined, place, type, width: undefined, packed: false, request: undefined, isBase: true });
    } while (cursor.is(','));
    return cursor.is('{') ? read : cursor.unexpected('"{"');
  });
  cursor.index = start;
  cursor.skipTo(['{', ';'], cursor.tokens.length);
  return bases;
}

/** A base's members join those of its class. A base that would bring a name twice is given a name, as if a member. */
function namedApart(bases: Member[], own: readonly Member[]): Member[] {
  const taken = new Set(own.map(({ name }) => name));
  return bases.map((base) => {
    const names = namedMembers(resolve(base.type, base.place) as Composite).map(({ name }) => name);
    if (names.some((name) => taken.has(name))) return { ...base, name: (base.type as Tagged).tag ?? 'base' };
    for (const name of names) taken.add(name);
    return base;
  });
}
