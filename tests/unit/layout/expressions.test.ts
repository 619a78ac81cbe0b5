import { expect, test } from 'vitest';
import { fuzzRuns, seeded } from '../../support/random';
import { readTable } from '../../support/read';

/** With `a` and `b` read from a record, so that nothing is worked out beforehand. */
function evaluate(value, a = 0n, b = 0n) {
  const record = [
    ['a', 'i64'],
    ['b', 'i64'],
    ['result', 'calc', { value }],
  ];
  return readTable(Buffer.from(BigInt64Array.of(a, b).buffer), record).rows[0][2];
}

test("integer arithmetic equals JavaScript's on bigints, whose operators have C's precedence", () => {
  for (let seed = 0; seed < fuzzRuns(1500); seed++) {
    const random = seeded(seed);
    const number = () =>
      BigInt.asIntN(64, random.edgyBits(random.pick([4, 31, 32, 33, 53, 54, 64])) * random.pick([1n, -1n]));
    const term = (depth) => {
      if (depth < 2 && random.chance(0.3)) return `${random.pick(['', '-', '~'])}(${sum(depth + 1)})`;
      if (random.chance(0.15)) return `(${term(2)} ${random.pick(['<<', '>>'])} ${random.int(0, 70)})`;
      return random.pick(['a', 'b', `(${number()})`]);
    };
    const sum = (depth) =>
      Array.from({ length: random.int(1, 3) }, () => `${term(depth)} ${random.pick([...'+-*/%&|^'])} `).join('') +
      term(depth);
    const [text, a, b] = [sum(0), number(), number()];
    let expected = null;
    try {
      // eslint-disable-next-line no-new-func -- The independent evaluator.
      expected = String(new Function('a', 'b', `return ${text.replace(/\d+/g, '$&n')}`)(a, b));
    } catch (error) {
      expect(error.message).toBe('Division by zero');
    }
    expect(evaluate(text, a, b), `${text} with ${a}, ${b}`).toBe(expected);
  }
});

test.each([
  ['-7 / 2', '-3'],
  ['-7 % 2', '-1'],
  ['7 / 2.0', '3.5'],
  ['1 << 2 + 1', '8'],
  ['1 | 2 == 2', '1'],
  ['a = 0 and not b > 1', '1'],
  ['!5 + 1', '1'],
  ['a OR false', '0'],
  ['a ? 1 : b ? 2 : 3', '3'],
  ['9007199254740993 > 9007199254740992.0', '1'],
  ["a + 65 == 'A'", '1'],
  ['contains("pump-a", "mp") && "a" < "b"', '1'],
  ['abs(a - 0x1_0000_0000_0000_0001)', '18446744073709551617'],
  ['round(a + 0.1 + 0.2, 9)', '0.3'],
  ['round(a - 2.5)', '-3'],
  ['round(a + 0x1_0000_0000_0000_0001, 2)', '18446744073709551617'],
  ['round(a + 0.5, -1)', null],
  ['a == 0 || 1 / a', '1'],
  ['1 / a == 1', null],
  ['1 << 5000', null],
  // These seconds are from GNU date, as in: date -u -d '2024-02-29 23:59:58' +%s
  ['date(a + 1970, 1, 1)', '0'],
  ['date(2024, 2, 29, 23, 59, 58)', '1709251198'],
  ['date(2024, 2, 29, 23, 59, 58.25 + a)', '1709251198.25'],
  ['date(a + 24, 12, 31)', '-61378300800'],
  ['date(1900, 2, 29)', null],
  ['date(2023, 4, 31)', null],
  ['date(2023, a, 1)', null],
  ['date(2023, 1, 1.5)', null],
  ['date(2023, 1, 1, 24, 0, 0)', null],
  ['date(2023, 1, 1, 0, 0, 60)', null],
  ['date(2023, 1 / a, 1)', null],
  ['date(1 << 70, 1, 1)', null],
  ['a ? "yes" : "no\\n"', 'no\n'],
])('%s is %s', (text, value) => {
  expect(evaluate(text)).toBe(value);
});

test.each([
  ['a +', 'Expected a value or a name, but the expression ends'],
  ['(a', 'Expected ")"'],
  ['a b', 'Expected an operator'],
  ['"x" + 1', 'needs numbers, not text'],
  ['1.5 & 1', 'needs whole numbers'],
  ['a == "one"', 'Text cannot be compared with a number'],
  ['eval("1")', 'There is no function "eval"'],
  ['dat(2024, 1, 1)', 'Did you mean "date"?'],
  ['date(2024, 1)', 'date takes three or six numbers'],
  ['empty(a)', 'works only in a filter'],
  ['a # 1', '"#" has no meaning here'],
])('%s is a mistake', (text, message) => {
  expect(() => evaluate(text)).toThrow(message);
});
