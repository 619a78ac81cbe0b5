import type { Random } from '../../support/random';

export interface RandomClass {
  name: string;
  text: string;
  /** Each is both the C++ expression and the column's name. */
  paths: string[];
  /** The classes that it derives from, itself among them. */
  lineage: Set<string>;
}

const PRELUDE = `
template <class T, int N = 2> struct Row { T v[N]; };
template <typename T> class Held { public: Held() {} T held; template <class U> U as() const { return U(held); } };
namespace app { enum class Mode : unsigned char { Off, On }; enum Level { Low, High = 300 }; }
`;

const SCALARS = ['signed char', 'short', 'int', 'long long', 'float', 'double', 'bool', 'app::Mode', 'app::Level'];

/** Classes that derive from and hold each other, with all that can make one "not POD". */
export function randomClasses(random: Random, count: number, { packedAttribute }: { packedAttribute: boolean }) {
  const classes: RandomClass[] = [];
  let serial = 0;
  for (let index = 0; index < count; index++) {
    const name = `C${index}`;
    const small = classes.filter(({ paths }) => paths.length < 10);
    const lineage = new Set([name]);
    const paths: string[] = [];
    const bases: string[] = [];
    for (let left = small.length > 0 ? random.pick([0, 0, 1, 1, 2]) : 0; left > 0; left--) {
      const base = random.pick(small);
      if ([...base.lineage].some((each) => lineage.has(each))) continue;
      for (const each of base.lineage) lineage.add(each);
      paths.push(...base.paths);
      bases.push(base.name);
    }
    const lines = Array.from({ length: random.pick([0, 1, 2, 2, 3, 4]) }, () => {
      const member = `m${++serial}`;
      const scalar = random.pick(SCALARS);
      const add = (text: string, ...suffixes: string[]) => {
        paths.push(...suffixes.map((suffix) => member + suffix));
        return text;
      };
      const held = small.length > 0 && random.chance(1 / 3) ? random.pick(small) : undefined;
      if (held) return add(`${held.name} ${member};`, ...held.paths.map((path) => `.${path}`));
      if (random.chance(1 / 10)) return add(`Row<Held<${scalar}>> ${member};`, '.v[0].held', '.v[1].held');
      if (random.chance(1 / 10)) return add(`Row<${scalar}, 1> ${member};`, '.v[0]');
      if (random.chance(1 / 10)) return `unsigned : ${random.int(1, 12)}; signed char ${add(member, '')};`;
      return add(`${scalar} ${member}${random.chance(1 / 10) ? '{}' : ''};`, '');
    });
    const extras = [
      `${name}() {}`,
      `~${name}() {}`,
      `${name} &operator=(const ${name} &) { return *this; }`,
      `${name} &operator+=(int) { return *this; }`,
      'static constexpr int N = 3; int twice() const { return 2 * N; }',
      ...(packedAttribute ? [`${name}() = default;`] : []),
      'protected:',
    ];
    if (random.chance(1 / 2)) lines.splice(random.int(0, lines.length), 0, random.pick(extras));
    const attribute = packedAttribute && random.chance(1 / 3) ? '__attribute__((packed)) ' : '';
    const plain = `struct ${attribute}${name} ${bases.length > 0 ? `: ${bases.join(', ')} ` : ''}{ ${lines.join(' ')} };`;
    const text = random.chance(1 / 6)
      ? `#pragma pack(push, ${random.pick([1, 2, 4])})\n${plain}\n#pragma pack(pop)`
      : plain;
    classes.push({ name, text, paths, lineage });
  }
  return { header: `${PRELUDE}${classes.map(({ text }) => text).join('\n')}\n`, classes };
}
