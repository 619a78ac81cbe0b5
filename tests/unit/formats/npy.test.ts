import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { needs } from '../../support/needs';
import { numpy, python } from '../../support/python';
import { fuzz, join, layoutOf, le, open, zeros } from './files';

/** An array as numpy makes it, and its rows or the message about it. */
const ARRAYS = [
  ['array([-128, 127], "i1")', ['-128', '127']],
  ['array([2**64 - 1], ">u8")', ['18446744073709551615']],
  ['array([True, False])', ['true', 'false']],
  ['array([0.1, inf], ">f2")', ['0.1', 'inf']],
  ['array([1 + 2j], "c8")', ['1,2']],
  ['array(2.5)', ['2.5']],
  ['zeros((0, 3))', []],
  ['array(["é😀", "a"])', ['é😀', 'a']],
  ['array([["x", "yz"]], ">U3")', ['x,yz']],
  ['array([b"ab", b"c"])', ['ab', 'c']],
  ['arange(6).reshape(2, 3)', ['0,1,2', '3,4,5']],
  ['arange(8, dtype=">i2").reshape(2, 2, 2)', ['0,1,2,3', '4,5,6,7']],
  ['asfortranarray(arange(4).reshape(2, 2))', ['0,0,0', '1,0,2', '0,1,1', '1,1,3']],
  ['zeros((1, 20000), "u1")', [`[${Array(20_000).fill(0)}]`]],
  ['array(["2024-02-29T01:02:03.000000004", "NaT"], "M8[ns]")', ['2024-02-29T01:02:03.000000004Z', '']],
  ['array(["1969-12-31"], "M8[D]")', ['1969-12-31T00:00:00Z']],
  ['array([[5, "NaT"]], "m8[s]")', ['5,']],
  ['array([(1, 0.5, 3)], dtype([("a", "u1"), ("b", ">f8"), ("c", "u1")], align=True))', ['1,0.5,3']],
  [
    'array([((1, [2, 3]), [(4,), (5,)])], [("p", [("x", "i2"), ("y", "f4", 2)]), ("q", [("z", "u1")], 2)])',
    ['1,2,3,4,5'],
  ],
  [
    'array([(1, "2001-01-01", 2)], [(("title", "温度"), "i4"), ("it\'s `a`", "M8[s]"), ("a.b", "u1")])',
    ['1,2001-01-01T00:00:00Z,2'],
  ],
  ['array([((1,), 2, 3)], [("a", [("b", "u1")]), ("a.b", "u1"), ("header", "u1")])', ['1,2,3']],
  ['array([[(1, 2), (3, 4)]], "u1,i2")', ['1,2,3,4']],
  ['zeros(1, [("n" * 200 + str(i), "u1") for i in range(400)])', [Array(400).fill(0).join()]],
  ['array([None])', /pickled/],
];

describe('arrays that numpy saved', needs(numpy), () => {
  const script = `from numpy import *
import io, sys
for text in sys.argv[1:]:
    out = io.BytesIO()
    save(out, eval(text))
    print(out.getvalue().hex())`;
  const saved = python ? execFileSync(python, ['-W', 'ignore', '-c', script, ...ARRAYS.map(([text]) => text)]) : '';
  const files = String(saved).split('\n');

  test.each(ARRAYS.map(([text, expected], i) => [text, expected, files[i]]))('%s', (_, expected, file) => {
    const bytes = Buffer.from(file, 'hex');
    if (expected instanceof RegExp) expect(() => layoutOf(bytes)).toThrow(expected);
    else expect(open(bytes)).toMatchObject({ lines: expected, notes: [] });
  });
});

const npy = (descr, shape, data) => {
  const header = `{'descr': ${descr}, 'fortran_order': False, 'shape': ${shape}, }\n`;
  return join('\x93NUMPY\x01\0', le('u16', header.length), header, data);
};

test("Python 2's long integers, and a second array after the first", () => {
  const file = npy("'<i2'", '(2L,)', le('i16', 1, 2));
  expect(open(join(file, file)).lines).toEqual(['1', '2']);
});

test('a file that was cut short keeps its whole rows, with a note', () => {
  const { lines, notes } = open(npy("'<i2'", '(3,)', le('i16', 1, 2)));
  expect(lines).toEqual(['1', '2']);
  expect(notes).not.toEqual([]);
});

test('a damaged header gives a table or a message', () => {
  const descr = "[('a', '<M8[10ms]'), ('', '|V3'), ('b', [('c', '<U2', (2,))], (2, 2)), ('d', '>f4', (2, 3))]";
  fuzz([npy(descr, '(2,)', zeros(198)), npy("'<c16'", '(2, 3)', zeros(96))], 'a.npy');
});
