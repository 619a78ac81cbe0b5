/** The templates of C++'s library that no plain C++ source can stand for. `system-types.ts` has the others. */
import { quoted } from '../../messages/wording';
import type { Target } from '../abi';
import { type Integer, integer } from '../constant';
import type { Token } from '../lexer';
import { fail, orFail, Problem } from '../problem';
import { arrayOf, type CType, resolve, type Scalar, scalar } from '../types';
import type { Scope, Template, TemplateArgument } from './scope';

const UNITS = new Map(
  Object.entries({ '1/1000000000': 'ns', '1/1000000': 'µs', '1/1000': 'ms', '1/1': 's', '60/1': 'min', '3600/1': 'h' }),
);

export function addStandardLibrary(root: Scope, target: Target): void {
  const std = root.namespace('std');
  const chrono = std.namespace('chrono');
  std.imports.add(root);
  const add = (scope: Scope, name: string, instance: Template['instance']): void => {
    scope.names.set(name, { kind: 'template', template: { instance } });
  };

  add(std, 'array', ([element, length], use) => {
    const count = Number(numberIn(length, use));
    return count > 0 ? arrayOf(typeIn(element, use), count, use) : fail(use, 'Libraries differ on an empty array.');
  });
  add(std, 'conditional_t', ([test, first, second], use) => typeIn(numberIn(test, use) ? first : second, use));
  add(std, 'underlying_type_t', ([type], use) => ({ ...scalarIn(type, use), names: undefined, namesLength: 0 }));
  add(std, 'atomic', ([type], use) => {
    const inner = scalarIn(type, use);
    return { ...inner, align: inner.size, nonPod: true };
  });
  add(std, 'bitset', ([length], use) => {
    const bits = Number(numberIn(length, use));
    const word = scalar('integer', target.system === 'windows' && bits > 32 ? 8 : target.long, false, target);
    const words = Math.ceil(bits / 8 / word.size);
    if (words < 1) fail(use, 'Libraries differ on an empty bitset.');
    return words === 1 ? { ...word, nonPod: true } : arrayOf({ ...word, nonPod: true }, words, use);
  });

  const ratioUnits = new WeakMap<object, string | undefined>();
  add(std, 'ratio', ([numerator, denominator = integer(1n, 64, true)], use) => {
    const ratio: CType = { kind: 'sizeless', problem: new Problem(use, 'A ratio holds no data.') };
    ratioUnits.set(ratio, UNITS.get(`${numberIn(numerator, use)}/${numberIn(denominator, use)}`));
    return ratio;
  });
  add(chrono, 'duration', ([count, period], use) => ({
    ...scalarIn(count, use),
    unit: period ? ratioUnits.get(period) : 's',
    nonPod: true,
  }));
  add(chrono, 'time_point', ([clock, duration], use) => {
    if (duration) return scalarIn(duration, use);
    // The standard clocks count in 64 bits in every library, though not in one unit.
    const own = typeIn(clock, use);
    const stored = own.kind === 'tagged' && own.tag?.endsWith('_clock') && !own.place.source.name;
    const count = { ...scalar('integer', 8, true, target), nonPod: true };
    return stored ? count : fail(use, 'Give this time point its duration, as that of its clock is not known.');
  });

  for (const [name, sign] of Object.entries({ max: 1n, min: -1n })) {
    const call = (given: readonly Integer[], use: Token): Integer =>
      given.length === 2
        ? given[Number((given[1].value - given[0].value) * sign > 0)]
        : fail(use, 'Expected two numbers.');
    // Arduino and most SDKs have macros of these names, which do the same.
    for (const spelling of [name, name.toUpperCase()]) root.names.set(spelling, { kind: 'function', call });
  }
}

function typeIn(argument: TemplateArgument | undefined, use: Token): CType {
  const given = orFail(argument);
  return given && 'kind' in given ? given : fail(use, `${quoted(use.text)} needs a type here.`);
}

function numberIn(argument: TemplateArgument | undefined, use: Token): bigint {
  const given = orFail(argument);
  return given && 'value' in given ? given.value : fail(use, `${quoted(use.text)} needs a number here.`);
}

function scalarIn(argument: TemplateArgument | undefined, use: Token): Scalar {
  const type = resolve(typeIn(argument, use), use);
  return 'signed' in type ? type : fail(use, `${quoted(use.text)} is supported only for numbers and enums.`);
}
