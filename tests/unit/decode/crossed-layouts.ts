/** Random layouts in which any option may meet any other on one field, in the form that reference-reader.ts takes. */
import type { Random } from '../../support/random';
import { Formula, holdsTable, isShown } from './reference-reader';

const typeOf = (base, more = {}) => ({
  base,
  ...more,
  toJSON() {
    const length = this.length === undefined ? '' : `[${this.length.text ?? this.length}]`;
    return `${base}${this.bits ? `:${this.bits}` : ''}${length}`;
  },
});

const lifted = (text, names, operation) =>
  new Formula(text, (env) => {
    const values = names.map((name) => env.values[name]);
    return values.includes(null) ? null : Number(operation(...values, env));
  });

export function crossedLayout(random: Random) {
  let serial = 0;
  const sometimes = (chance, make) => (random.chance(chance) ? make() : undefined);

  /** `names` are the earlier whole numbers from 0 up that a field can see. */
  const small = (names) => {
    const [name, limit] = [random.pick(names), random.int(2, 5)];
    return name && random.chance(0.7)
      ? lifted(`${name} % ${limit}`, [name], (value) => value % limit)
      : random.int(1, 4);
  };
  const condition = (names, tag) => {
    const [a, b, k, l] = [random.pick(names), random.pick(names), random.int(0, 3), random.int(0, 2)];
    if (!a) return undefined;
    return random.pick([
      lifted(`${tag} == ${k}`, [tag], (value) => value === k),
      lifted(`${tag} == ${k}`, [tag], (value) => value === k),
      lifted(`${tag} == ${k} || ${l} == ${tag}`, [tag], (value) => value === k || value === l),
      lifted(`${tag} == ${k} && ${b} == ${l}`, [tag, b], (x, y) => x === k && y === l),
      lifted(`${tag} == ${k} && ${b} < 2`, [tag, b], (x, y) => x === k && y < 2),
      lifted(`${a} & 1`, [a], (value) => value & 1),
    ]);
  };
  const check = (names, { isElsewhere }) => {
    const name = names.at(-1);
    const sum = ({ bytes, at }) => (at > bytes.length ? NaN : bytes.subarray(0, at).reduce((a, b) => a + b, 0));
    return random.pick(
      [
        name && lifted(`${name} != 3`, [name], (value) => value !== 3),
        name && lifted(`${name} == 0 || ${name} == 1`, [name], (value) => value <= 1),
        !isElsewhere && new Formula('sum(0, $at) % 4 != 1', (env) => Number(sum(env) % 4 !== 1 && sum(env) >= 0)),
      ].filter(Boolean),
    );
  };
  const value = (self, names, within) => {
    const name = random.pick(names);
    const choices = [
      new Formula('$row * 2 + $offset', ({ row, offset }) => row * 2 + offset),
      within.isInArray && new Formula('$index + 1', ({ index }) => index + 1),
      new Formula('$at', ({ at }) => at),
      name && lifted(`${name} + 1`, [name], (x) => x + 1),
      name && within.remembers && new Formula(`previous(${name})`, (env) => env.previous[name]),
      name &&
        within.remembers &&
        lifted(`previous(${self}, 7) + ${name}`, [name], (x, env) => (env.previous[self] ?? 7) + x),
    ];
    return random.pick(choices.filter(Boolean));
  };

  function descriptor(outerNames, within) {
    const names = [...outerNames];
    const length = random.int(1, 4) + (within.depth === 0 ? 1 : 0);
    const tag = () => names[outerNames.length] ?? names[0];
    return Array.from({ length }, (_, index) => {
      const name = `f${serial++}`;
      if (index === 0 && (within.depth === 0 || random.chance(0.6))) {
        names.push(name);
        return [name, typeOf('u8', { size: 1 }), { check: sometimes(0.2, () => check(names, within)) }];
      }
      // Only a last field gets `*`, as one before others leaves room for them, which has tests of its own.
      const mayFill = index === length - 1 && within.hasRoom;
      const kind = random.pick([
        'integer',
        'integer',
        'bits',
        'bits',
        'bytes',
        'pad',
        'cstring',
        'calc',
        ...(within.depth < 3 ? ['struct', 'struct', 'struct'] : []),
      ]);
      const options = {
        if: sometimes(0.4, () => condition(names, tag())),
        endian: sometimes(0.15, () => random.pick(['big', 'little'])),
        from: sometimes(kind === 'calc' ? 0 : 0.15, () => {
          const [pointer, step] = [random.pick(names), random.int(0, 9)];
          return random.pick([
            new Formula(`$offset + ${step}`, ({ offset }) => offset + step),
            new Formula(`$row * ${step} + 1`, ({ row }) => row * step + 1),
            ...(pointer ? [lifted(`${pointer} * 3`, [pointer], (x) => x * 3)] : []),
            ...(within.isInArray
              ? [new Formula('$offset + $index * 2', ({ offset, index }) => offset + index * 2)]
              : []),
          ]);
        }),
      };
      if (options.from === undefined) options.at = sometimes(0.1, () => small(names));
      if (['integer', 'bytes', 'cstring', 'struct'].includes(kind)) {
        options.count = sometimes(0.3, () =>
          mayFill && kind === 'integer' && random.chance(0.5) ? '*' : small(names),
        );
        options.table = sometimes(kind === 'struct' || options.count !== undefined ? 0.5 : 0, () => true);
      }
      if (!options.table) options.hidden = sometimes(0.1, () => true);
      const isElsewhere = within.isElsewhere || options.from !== undefined;
      const isRepeated = options.count !== undefined;

      let type;
      if (kind === 'struct') {
        options.size = sometimes(0.4, () => (mayFill && !isRepeated && random.chance(0.3) ? '*' : small(names)));
        options.fill = sometimes(options.size === undefined ? 0 : 0.6, () => true);
        options.until = sometimes(options.size === undefined ? 0 : 0.15, () => '\x03');
        const isColumns = typeof options.count === 'number' && !options.table;
        type = descriptor(names, {
          depth: within.depth + 1,
          isElsewhere,
          isInArray: within.isInArray || isRepeated,
          isInColumns: within.isInColumns || isColumns,
          hasRoom: options.size !== undefined,
          // Each list within an array of columns is a column of its own, with its own previous values.
          remembers: within.remembers && !(within.isInColumns && isRepeated),
        });
        // A list of structs with nothing to show is a cell of empty objects, which is of no interest here.
        if (isRepeated && !isShown([name, type, {}], false) && !holdsTable(type))
          type.unshift([`${name}_0`, typeOf('u8', { size: 1 }), {}]);
        options.check = sometimes(0.1, () => check(names, { isElsewhere }));
        return [name, type, options];
      }
      if (kind === 'bytes' || kind === 'pad') {
        type = typeOf(kind, { length: mayFill && !isRepeated && random.chance(0.5) ? '*' : small(names) });
        options.until = sometimes(0.25, () => '\x02');
      } else if (kind === 'cstring') {
        type = typeOf(kind);
        options.encoding = 'latin1';
      } else if (kind === 'calc') {
        type = typeOf(kind);
        options.value = value(name, names, within);
      } else {
        const [base, size] = random.pick([
          ['u8', 1],
          ['u8', 1],
          ['u16', 2],
          ['i16', 2],
          ['u24', 3],
          ['i32', 4],
        ]);
        type = typeOf(base, { size, bits: kind === 'bits' ? random.int(1, 5) : undefined });
        options.bit = sometimes(kind === 'bits' ? 0.15 : 0, () => random.int(0, 9));
        options.missing = sometimes(0.1, () => 0);
        Object.assign(options, random.pick([{}, {}, {}, { scale: 3 }, { enum: { 1: 'ONE' } }]));
        if (base[0] === 'u' && !isRepeated) names.push(name);
      }
      options.check = sometimes(kind === 'pad' ? 0 : 0.1, () => check(names, { isElsewhere }));
      return [name, type, options];
    });
  }

  const shape = random.pick([{}, {}, { size: random.int(8, 24) }, { framing: 'slip' }]);
  const within = { depth: 0, remembers: true, hasRoom: 'size' in shape || 'framing' in shape };
  return {
    ...shape,
    endian: random.pick(['little', 'big']),
    align: random.pick(['packed', 'packed', 'natural']),
    invalid: random.pick(['keep', 'keep', 'skip', 'resync']),
    record: descriptor([], within),
  };
}

/** Mostly small numbers, which make sense as lengths and tags, with a frame's end here and there and no escapes. */
export function crossedBytes(random: Random) {
  return random.bytes(random.pick([0, 40, 200, 200, 900])).map((byte) => {
    if (random.chance(0.06)) return 0xc0;
    return random.chance(0.85) || byte === 0xdb ? byte % 4 : byte;
  });
}
