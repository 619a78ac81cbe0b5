import type { Random } from '../../support/random';

/** A value that has a column. Its path is both the C expression and the column's name. */
export interface Leaf {
  path: string;
  kind: 'integer' | 'bits' | 'float' | 'pointer' | 'opaque';
  /** A bit-field's declared type, and the bits of that type that it lacks. */
  cut?: { type: string; bits: number };
}

interface Type {
  name: string;
  leaves: Leaf[];
  /** The most bits that a bit-field of it may have. */
  bits?: number;
  /** An array of it is text, or is not allowed. */
  single?: boolean;
}

export interface Dialect {
  /** Whether `long` and `long double` are the same to the compiler and to the ABI that it stands in for. */
  longs: boolean;
  pointers: boolean;
  /** Alignment in Microsoft's spelling, no gcc attributes, and no enum that only gcc makes unsigned. */
  declspec?: boolean;
  unionBits: boolean;
  /** Whether `int` has 16 bits and `double` 32, as on the AVR. */
  shortInt?: boolean;
}

const PRELUDE = `
typedef signed char int8_t; typedef unsigned short uint16_t; typedef INT32 int32_t; typedef unsigned long long uint64_t;
enum small { SMALL_A, SMALL_B = 200 };
typedef enum { SIGNED_A = -3, SIGNED_B = 300 } signed_t;
typedef void (*callback)(int, char *);
#define N (1 + 2 * 3 - 5)
`;

const GCC_PRELUDE = `
#define PACKED __attribute__((packed))
enum PACKED tiny { TINY_A, TINY_B };
typedef int32_t __attribute__((aligned(2))) loose_t;
typedef uint64_t wide_t __attribute__((aligned(8)));
typedef uint16_t far_t __attribute__((aligned(16)));
`;

/** A header of structs that use each other, with the values that each holds. */
export function randomStructs(random: Random, count: number, dialect: Dialect) {
  const plain = (name: string, kind: Leaf['kind'], more = {}): Type => ({
    name,
    leaves: [{ path: '', kind }],
    ...more,
  });
  const widths = {
    int8_t: 8,
    'unsigned char': 8,
    short: 16,
    uint16_t: 16,
    int32_t: 32,
    unsigned: dialect.shortInt ? 16 : 32,
  };
  const integers = Object.entries({ ...widths, 'long long int': 64, uint64_t: 64 }).map(([name, bits]) =>
    plain(name, 'integer', { bits }),
  );
  const scalars = [
    ...integers,
    plain('char', 'integer', { single: true }),
    ...['float', 'double'].map((name) => plain(name, 'float')),
    plain('signed_t', 'integer'),
    ...(dialect.pointers ? ['void *', 'callback'] : []).map((name) => plain(name, 'pointer')),
    ...(dialect.longs ? [plain('unsigned long', 'integer'), plain('long double', 'opaque')] : []),
    ...(dialect.declspec ? [] : ['enum small', 'enum tiny', 'loose_t', 'wide_t']).map((name) => plain(name, 'integer')),
    ...(dialect.declspec ? [] : [plain('far_t', 'integer', { single: true })]),
  ];
  const structs: Type[] = [];
  let serial = 0;

  const aligned = () => {
    const bytes = random.pick([1, 2, 4, 8, 16, 32]);
    return dialect.declspec ? `__declspec(align(${bytes}))` : `__attribute__((aligned(${bytes})))`;
  };
  const packed = (odds: number) => (!dialect.declspec && random.chance(1 / odds) ? ' PACKED' : '');

  function bitFields(leaves: Leaf[]) {
    let type = random.pick(integers);
    return Array.from({ length: random.int(1, 5) }, () => {
      if (random.chance(1 / 3)) type = random.pick(integers);
      const width = random.int(1, random.chance(1 / 2) ? 7 : type.bits!);
      if (random.chance(1 / 6)) return `${type.name} : ${random.chance(1 / 2) ? 0 : width};`;
      leaves.push({ path: `.b${++serial}`, kind: 'bits', cut: { type: type.name, bits: type.bits! - width } });
      return `${type.name} b${serial} : ${width}${packed(20)};`;
    }).join(' ');
  }

  function member(leaves: Leaf[], depth: number) {
    const earlier = structs.length > 0 && random.chance(1 / 6) ? random.pick(structs) : undefined;
    const inline = depth < 2 && random.chance(1 / 6) ? composite(depth + 1) : undefined;
    if (inline && random.chance(1 / 2)) {
      leaves.push(...inline.leaves);
      return `${inline.name};`;
    }
    const type = inline ?? (earlier && earlier.leaves.length < 12 ? earlier : random.pick(scalars));
    const name = `m${++serial}`;
    const lengths = type.single || type.leaves.length > 8 ? [] : random.pick([[], [], [], [], [], [1], [3], [2, 2]]);
    const paths = lengths.reduce(
      (stems, n) => stems.flatMap((stem) => [...Array(n).keys()].map((i) => `${stem}[${i}]`)),
      [`.${name}`],
    );
    for (const path of paths) leaves.push(...type.leaves.map((leaf) => ({ ...leaf, path: path + leaf.path })));
    const declarator = name + lengths.map((n) => `[${n === 2 ? 'N' : n}]`).join('');
    const align = !inline && random.chance(1 / 15) ? `${aligned()} ` : '';
    return `${align}${type.name} ${declarator}${packed(15)};`;
  }

  function composite(depth: number): Type {
    const keyword = random.chance(1 / 5) ? 'union' : 'struct';
    const leaves: Leaf[] = [];
    const parts: string[] = [];
    for (let left = random.int(1, 5); left > 0 || leaves.length === 0; left--) {
      const bits = (keyword === 'struct' || dialect.unionBits) && random.chance(1 / 3);
      parts.push(bits ? bitFields(leaves) : member(leaves, depth));
    }
    const align = random.chance(1 / 10) ? ` ${aligned()}` : '';
    return { name: `${keyword}${align}${packed(10)} { ${parts.join(' ')} }${packed(8)}`, leaves };
  }

  const texts = Array.from({ length: count }, (_, index) => {
    const { name: body, leaves } = composite(0);
    structs.push({ name: `s${index}`, leaves });
    const text = `typedef ${body} s${index};`;
    return random.chance(1 / 4) ? `#pragma pack(push, ${random.pick([1, 2, 4, 8])})\n${text}\n#pragma pack(pop)` : text;
  });
  return {
    header: `${PRELUDE.replace('INT32', dialect.shortInt ? 'long' : 'int')}${dialect.declspec ? '' : GCC_PRELUDE}${texts.join('\n')}\n`,
    structs: structs.map(({ name, leaves }, index) => {
      return { name, text: texts[index], leaves: leaves.map((leaf) => ({ ...leaf, path: leaf.path.slice(1) })) };
    }),
  };
}
