/** Checks that each name in an expression starts with a field that comes before it. The rest is checked against a file. */
import { parseExpression, partsOf, type Expression } from './expression/parse';
import { ALL, type Amount, type Descriptor, type Layout } from './format';
import { LIMITS } from './limits';
import { LayoutLocation } from './location';
import { parseType } from './types';
import { didYouMean, quoted } from '../messages/wording';

const PLACES = ['$size', '$row', '$offset', '$index', '$at'];

export function checkNames(layout: Layout): void {
  const everywhere = new Set(PLACES);
  /** The names that each enclosing struct has given so far, outermost first. */
  const scopes = [everywhere];

  /** `self` is the field whose option this is. Only `previous` can name it. */
  const checkExpression = (expression: Expression, location: LayoutLocation, self?: string, seesSelf = false): void => {
    if (expression.kind !== 'name') {
      const isPrevious = expression.kind === 'call' && expression.name === 'previous';
      partsOf(expression).forEach((part, i) =>
        checkExpression(part, location, self, seesSelf || (isPrevious && i === 0)),
      );
      return;
    }
    const { name } = expression;
    if (seesSelf && name === self) return;
    const cuts = [...name.slice(0, LIMITS.nameCharacters * 2).matchAll(/[.[]|$/g)];
    if (cuts.some(({ index }) => scopes.some((names) => names.has(name.slice(0, index))))) return;
    const all = scopes.flatMap((names) => [...names]);
    const hint = all.includes(`header.${name}`) ? ` Did you mean "header.${name}"?` : didYouMean(name, all);
    location.fail(`No earlier field is named ${quoted(name)}.${hint}`);
  };
  const check = (amount: Amount | undefined, location: LayoutLocation, self?: string): void => {
    if (typeof amount === 'string' && amount !== ALL) checkExpression(parseExpression(amount), location, self);
  };

  /** `last` checks what may use all of the struct's own fields. */
  const visit = (descriptor: Descriptor, location: LayoutLocation, prefix: string, last?: () => void): void => {
    const names = new Set<string>();
    scopes.push(names);
    descriptor.forEach(([name, type, options = {}], index) => {
      const here = location.at(index).asField(prefix + name);
      const optionLocation = (option: string): LayoutLocation => here.at(2).at(option);
      for (const option of ['if', 'at', 'from', 'count', 'value', 'scale', 'add'] as const) {
        check(options[option], optionLocation(option), name);
      }
      if (typeof type === 'string') {
        const { length, dimensions } = parseType(type);
        for (const amount of [length, ...dimensions]) check(amount, here.at(1));
      }
      names.add(name);
      if (location.path.length === 1 && location.path[0] === 'header') everywhere.add(`header.${name}`);
      const checkAll = (...keys: ('size' | 'check' | 'require')[]): void => {
        for (const option of keys) check(options[option], optionLocation(option));
      };
      if (typeof type === 'string') return checkAll('check', 'require');
      visit(type, here.at(1), `${prefix}${name}.`, () => checkAll('size', 'check', 'require'));
    });
    last?.();
    scopes.pop();
  };

  const root = new LayoutLocation();
  visit(layout.header ?? [], root.at('header'), '');
  for (const key of ['start', 'end', 'count', 'trailer'] as const) check(layout[key], root.at(key));
  visit(layout.record, root.at('record'), '', () => check(layout.size, root.at('size')));
}
