/**
 * Random layouts, each with a writer of its own. A file is built from chosen values by the rules of the layout format,
 * with nothing of the decoder, so the cells that it should give are known beforehand.
 */
import type { Random } from '../../support/random';

/** One record being written. `cells` gets the text of each column by name. */
interface Writing {
  bytes: number[];
  cells: Record<string, string | null>;
}

export function randomLayout(random: Random, varying: boolean) {
  const natural = random.chance(0.3);
  const big = random.chance(0.5);
  let names = 0;
  const padTo = (bytes, start, align) => {
    while ((bytes.length - start) % align) bytes.push(0xee);
  };
  const put = (bytes, value, size, isBig) => {
    const parts = Array.from({ length: size }, (_, i) => Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * i))));
    bytes.push(...(isBig ? parts.reverse() : parts));
  };
  const alignOf = (size) => (natural && [2, 4, 8].includes(size) ? size : 1);

  /** A value gives `{ type, align, columns(path), write(writing, path) }`, and `write` gives its JSON. */
  function integer() {
    const [size, signed, suffix] = [random.int(1, 8), random.chance(0.5), random.pick(['', '', 'le', 'be'])];
    return single(`${signed ? 'i' : 'u'}${size * 8}${suffix}`, alignOf(size), (bytes) => {
      const value = (signed ? BigInt.asIntN : BigInt.asUintN)(size * 8, random.edgyBits(size * 8));
      put(bytes, value, size, suffix ? suffix === 'be' : big);
      return [String(value)];
    });
  }

  function double() {
    return single('f64', alignOf(8), (bytes) => {
      const [value, buffer] = [random.int(-1e6, 1e6) / 7, Buffer.alloc(8)];
      buffer[big ? 'writeDoubleBE' : 'writeDoubleLE'](value);
      bytes.push(...buffer);
      return [String(value)];
    });
  }

  function text(size) {
    return single(size ? `char[${size}]` : 'cstring', 1, (bytes) => {
      const word = 'abcdefgh'.slice(0, random.int(0, size || 8));
      bytes.push(...Buffer.from(`${word}\0junkjunk`).subarray(0, size || word.length + 1));
      return [word, JSON.stringify(word)];
    });
  }

  function varint() {
    return single('uleb128', 1, (bytes) => {
      const value = random.edgyBits(random.int(1, 70));
      for (let left = value, more = true; more; left >>= 7n) {
        more = left > 127n;
        bytes.push(Number(left & 127n) | (more ? 128 : 0));
      }
      return [String(value)];
    });
  }

  function single(type, align, write) {
    return {
      ...{ type, align, columns: (path) => [path] },
      write(writing: Writing, path) {
        const [cell, json = cell] = write(writing.bytes);
        writing.cells[path] = cell;
        return json;
      },
    };
  }

  function value(depth) {
    if (depth < 3 && random.chance(0.2)) return struct(depth + 1);
    const fixed = [integer, integer, integer, double, () => text(random.int(1, 8))];
    return random.pick(varying ? [...fixed, varint, () => text(0)] : fixed)();
  }

  /** A member gives `{ fields, align, columns(prefix), write(writing, prefix, start) }`, and `write` its JSON entries. */
  function member(depth) {
    const name = `f${names++}`;
    const kind = random.pick([
      'one',
      'one',
      'one',
      'array',
      'bits',
      ...(varying ? ['list', 'tagged', 'blob', 'some bits'] : []),
    ]);
    if (kind === 'some bits') return optionalBitFields(name);
    if (kind === 'bits') return bitFields(name);
    const item = value(depth);
    const lead = `${name}_n`;
    const writeLead = (writing, prefix, most) => {
      const n = random.int(0, most);
      writing.bytes.push(n);
      writing.cells[prefix + lead] = String(n);
      return n;
    };
    const count = random.int(1, 3);
    const elements = (prefix) => Array.from({ length: count }, (_, i) => `${prefix}${name}[${i}]`);
    const withLead = (field, columns) => ({
      fields: [[lead, 'u8'], field],
      columns: (prefix) => [prefix + lead, ...columns(prefix + name)],
    });
    const members = {
      one: {
        fields: [[name, item.type]],
        columns: (prefix) => item.columns(prefix + name),
        write: (writing, prefix, start) => {
          padTo(writing.bytes, start, item.align);
          return [`"${name}":${item.write(writing, prefix + name)}`];
        },
      },
      array: {
        fields: [[name, item.type, { count }]],
        columns: (prefix) => elements(prefix).flatMap(item.columns),
        write: (writing, prefix, start) => {
          padTo(writing.bytes, start, item.align);
          return [`"${name}":[${elements(prefix).map((path) => item.write(writing, path))}]`];
        },
      },
      list: {
        ...withLead([name, item.type, { count: lead }], (path) => [path]),
        write: (writing, prefix, start) => {
          const n = writeLead(writing, prefix, 3);
          padTo(writing.bytes, start, item.align);
          const json = `[${Array.from({ length: n }, () => item.write({ bytes: writing.bytes, cells: {} }, ''))}]`;
          writing.cells[prefix + name] = json;
          return [`"${lead}":${n}`, `"${name}":${json}`];
        },
      },
      tagged: {
        ...withLead([name, item.type, { if: `${lead} == 1` }], item.columns),
        write: (writing, prefix, start) => {
          const n = writeLead(writing, prefix, 1);
          if (n === 1) padTo(writing.bytes, start, item.align);
          return [`"${lead}":${n}`, `"${name}":${n === 1 ? item.write(writing, prefix + name) : null}`];
        },
      },
      blob: {
        ...withLead([name, `bytes[${lead} * 2]`], (path) => [path]),
        align: 1,
        write: (writing, prefix) => {
          const blob = random.bytes(writeLead(writing, prefix, 5) * 2);
          writing.bytes.push(...blob);
          writing.cells[prefix + name] = blob.toString('hex');
          return [`"${lead}":${blob.length / 2}`, `"${name}":"${blob.toString('hex')}"`];
        },
      },
    };
    return { align: item.align, ...members[kind] };
  }

  /** They fill their unit, so that the next bit-field starts another. */
  function bitFields(name) {
    const size = random.pick([1, 2, 3, 4, 8]);
    const parts = [];
    for (let used = 0; used < size * 8; used += parts.at(-1).width) {
      const width = random.int(1, size * 8 - used);
      const shift = big ? size * 8 - used - width : used;
      parts.push({ name: `${name}_${parts.length}`, width, shift, signed: random.chance(0.4) });
    }
    return {
      fields: parts.map(({ name, width, signed }) => [name, `${signed ? 'i' : 'u'}${size * 8}:${width}`]),
      align: alignOf(size),
      columns: (prefix) => parts.map(({ name }) => prefix + name),
      write(writing, prefix, start) {
        const unit = random.edgyBits(size * 8);
        padTo(writing.bytes, start, alignOf(size));
        put(writing.bytes, unit, size, big);
        return parts.map(({ name, width, shift, signed }) => {
          writing.cells[prefix + name] = String(
            (signed ? BigInt.asIntN : BigInt.asUintN)(width, unit >> BigInt(shift)),
          );
          return `"${name}":${writing.cells[prefix + name]}`;
        });
      },
    };
  }

  /** A mask says which of them a record has. The writer packs those, and never sees the others. */
  function optionalBitFields(name) {
    const sizes = [random.pick([1, 2, 4, 8]), random.pick([1, 2])];
    const parts = Array.from({ length: random.int(2, 7) }, (_, i) => {
      const size = random.chance(0.85) ? sizes[0] : sizes[1];
      const width = random.chance(0.1) ? 0 : random.int(1, random.pick([size * 3, size * 8]));
      const mask = random.pick([0, 1, 1, 2, 4, 8]);
      return { name: `${name}_${i}`, size, width, mask, signed: random.chance(0.4) };
    });
    const names = [`${name}_has`, ...parts.map((part) => part.name), `${name}_end`];
    const fieldOf = ({ name: part, size, width, mask, signed }) => [
      part,
      `${signed ? 'i' : 'u'}${size * 8}${width ? `:${width}` : ''}`,
      mask ? { if: `${names[0]} & ${mask}` } : {},
    ];
    return {
      fields: [[names[0], 'u8'], ...parts.map(fieldOf), [names.at(-1), 'u8']],
      align: Math.max(...parts.map(({ size }) => alignOf(size))),
      columns: (prefix) => names.map((each) => prefix + each),
      write(writing, prefix, start) {
        const has = random.int(0, 15);
        writing.bytes.push(has);
        let unit = null;
        const values = parts.map(({ size, width, mask, signed }) => {
          if (mask && !(has & mask)) return null;
          const bits = width || size * 8;
          if (unit?.size !== size || unit.used + bits > size * 8) {
            unit = { size, used: 0, value: random.edgyBits(size * 8) };
            padTo(writing.bytes, start, alignOf(size));
            put(writing.bytes, unit.value, size, big);
          }
          const shift = big ? size * 8 - unit.used - bits : unit.used;
          unit.used += bits;
          return String((signed ? BigInt.asIntN : BigInt.asUintN)(bits, unit.value >> BigInt(shift)));
        });
        writing.bytes.push(7);
        return [String(has), ...values, '7'].map((text, i) => {
          writing.cells[prefix + names[i]] = text;
          return `"${names[i]}":${text}`;
        });
      },
    };
  }

  function struct(depth) {
    const members = Array.from({ length: random.int(1, 4) }, () => member(depth));
    const align = Math.max(...members.map((each) => each.align));
    const prefixOf = (path) => (depth === 0 ? '' : `${path}.`);
    return {
      type: members.flatMap(({ fields }) => fields),
      align,
      columns: (path) => members.flatMap((each) => each.columns(prefixOf(path))),
      write(writing: Writing, path) {
        const start = writing.bytes.length;
        const entries = members.flatMap((each) => each.write(writing, prefixOf(path), start));
        padTo(writing.bytes, start, align);
        return `{${entries}}`;
      },
    };
  }

  const root = struct(0);
  const columns = root.columns('');
  return {
    layout: { format: 1, endian: big ? 'big' : 'little', align: natural ? 'natural' : 'packed', record: root.type },
    columns,
    write(count) {
      const [bytes, offsets] = [[], []];
      const rows = Array.from({ length: count }, () => {
        const cells = {};
        offsets.push(bytes.length);
        root.write({ bytes, cells }, '');
        return columns.map((name) => cells[name] ?? null);
      });
      return { bytes: Buffer.from(bytes), offsets, rows };
    },
  };
}
