/**
 * A plain interpreter of the layout format, written from its documentation with nothing of the decoder. It reads one field
 * after another, and knows the types and the kinds of expression that crossed-layouts.ts makes.
 */

/** An expression: its text, and its meaning. */
export class Formula {
  constructor(
    readonly text: string,
    readonly run: (env) => number | null,
  ) {}

  toJSON() {
    return this.text;
  }
}

class Unreadable extends Error {}

const fail = () => {
  throw new Unreadable();
};
export const holdsTable = (type) =>
  Array.isArray(type) && type.some(([, inner, options]) => options.table || holdsTable(inner));
const alignUp = (offset, align) => Math.ceil(offset / align) * align;

/** A field is `[name, type, options]`, where a type is a descriptor or `{ base, size, bits, length }`. */
export function readReference(layout, file: Buffer, stride: number | null) {
  const tables = { records: [] };
  const records = [];
  const gaps = [];
  let kept = {};

  const alignOf = (type) => {
    if (layout.align !== 'natural') return 1;
    if (!Array.isArray(type)) return [2, 4].includes(type.size) ? type.size : 1;
    return Math.max(...type.map(([, inner, options]) => (options.from === undefined ? alignOf(inner) : 1)));
  };

  /** `bytes` ends where the record must. */
  function readRecord(bytes: Buffer, offset: number) {
    const env = { values: {}, previous: {}, row: records.length, offset, index: null, at: 0, bytes };
    const last = { ...kept };
    const rows = [];
    const checks = [];
    let cells = [];
    const evaluate = (amount) => (amount instanceof Formula ? amount.run(env) : amount);
    const measure = (amount, left) => {
      const value = amount === '*' ? Math.max(0, left) : evaluate(amount);
      return value === null || value < 0 ? fail() : value;
    };
    const addCheck = (check) => {
      const now = { ...env, values: { ...env.values } };
      if (check) checks.push((size) => check.run({ ...now, bytes: bytes.subarray(0, size) }));
    };
    const assign = (name, value) => {
      env.values[name] = value;
      last[name] = value ?? last[name];
    };
    const forget = ([name, type]) => {
      env.previous[name] = last[name] ?? null;
      env.values[name] = null;
      if (Array.isArray(type)) type.forEach(forget);
    };

    /** A place is `{ bytes, at, room, shift }`: `room` is where `*` ends, and `at + shift` is the offset in the record. */
    function extentOf(place, size, until) {
      const most = Math.min(
        measure(size, place.room - place.at),
        until ? Math.max(0, place.room - place.at) : Infinity,
      );
      const found = until ? place.bytes.subarray(place.at, place.at + most).indexOf(until.charCodeAt(0)) : -1;
      if (found < 0 && place.at + most > place.bytes.length) fail();
      return found < 0 ? { size: most, taken: most } : { size: found, taken: found + 1 };
    }

    function scalar([name, type, options], place, big, firstBit) {
      const { bytes: from, at } = place;
      if (type.base === 'calc') return { taken: 0, stored: evaluate(options.value), isBig: true };
      if (type.length !== undefined) {
        const { size, taken } = extentOf(place, type.length, options.until);
        return { taken, stored: new Uint8Array(from.subarray(at, at + size)) };
      }
      if (type.base === 'cstring') {
        const nul = at > from.length ? -1 : from.indexOf(0, at);
        return nul < 0 ? fail() : { taken: nul + 1 - at, stored: from.toString('latin1', at, nul) };
      }
      const size = options.bit === undefined ? type.size : Math.ceil((options.bit + type.bits) / 8);
      if (at + size > from.length) fail();
      const bits = type.bits ?? size * 8;
      const whole =
        BigInt(from[big ? 'readUIntBE' : 'readUIntLE'](at, size)) >>
        BigInt(big ? size * 8 - firstBit - bits : firstBit);
      return {
        name,
        taken: size,
        stored: Number((type.base[0] === 'i' ? BigInt.asIntN : BigInt.asUintN)(bits, whole)),
      };
    }

    /** Gives the bytes that one element takes, its stored value, and its JSON if it is shown. */
    function element(field, place, path, outer, firstBit = 0) {
      const [name, type, options] = field;
      forget(field);
      env.at = place.at + place.shift;
      if (Array.isArray(type)) return nested(field, place, path, outer);
      const { taken, stored, isBig } = scalar(field, place, outer.big, firstBit);
      const value = stored === options.missing ? null : stored;
      assign(name, value);
      const isNumber = typeof value === 'number' && !options.enum;
      const text =
        value === null
          ? null
          : value instanceof Uint8Array
            ? Buffer.from(value).toString('hex')
            : String(options.enum?.[value] ?? (options.scale ? value * options.scale : value));
      if (outer.hidden) return { taken };
      if (text !== null) cells.push([path || name, text]);
      return {
        taken,
        stored: isBig && stored !== null ? BigInt(stored) : stored,
        json: isNumber ? text : JSON.stringify(text),
      };
    }

    function nested([, type, options], place, path, outer) {
      const { size, fill, until } = options;
      const start = env.at;
      let result;
      if (size === undefined && !until) {
        result = struct(type, place, path, outer, alignOf(type));
      } else {
        const extent = extentOf(place, size ?? '*', until);
        const own = place.bytes.subarray(place.at, place.at + extent.size);
        const inner = {
          bytes: fill ? Buffer.concat([own, Buffer.alloc(4096)]) : own,
          at: 0,
          room: own.length,
          shift: start,
        };
        result = { ...struct(type, inner, path, outer, 1), taken: extent.taken };
      }
      env.at = start;
      addCheck(options.check);
      return result;
    }

    function occurrence(field, place, path, outer, firstBit?) {
      const { table } = field[2];
      const before = cells.length;
      const number = table ? rows.push(null) - 1 : 0;
      const result = element(field, place, table ? '' : path, outer, firstBit);
      if (!table) return result;
      rows[number] = [field[0], cells];
      cells = cells.slice(0, before);
      return { ...result, json: undefined };
    }

    function array(field, place, path, outer) {
      const [, type, options] = field;
      const { count } = options;
      const isColumns = typeof count === 'number' && !options.table && !holdsTable(type);
      const outerIndex = env.index;
      const items = [];
      const most = count === '*' ? Infinity : measure(count, 0);
      let { at } = place;
      while (items.length < most && (count !== '*' || at + type.size <= place.room)) {
        const before = cells.length;
        env.index = items.length;
        items.push(occurrence(field, { ...place, at }, isColumns ? `${path}[${items.length}]` : path, outer));
        if (!isColumns && items.at(-1).taken === 0) fail();
        if (!isColumns) cells.length = before;
        at += items.at(-1).taken;
      }
      env.index = outerIndex;
      const json = isShown(field, outer.hidden) ? `[${items.map((item) => item.json)}]` : undefined;
      if (!isColumns && json) cells.push([path, json]);
      return { taken: at - place.at, stored: items.map((item) => item.stored), json };
    }

    function struct(fields, place, path, outer, align) {
      const stored = {};
      const json = [];
      let [cursor, extent] = [0, 0];
      let unit = null;
      for (const field of fields) {
        const [name, type, options] = field;
        const hidden = !options.table && (outer.hidden || options.hidden === true || type.base === 'pad');
        const inherited = { hidden, big: options.endian ? options.endian === 'big' : outer.big };
        const read = (where, firstBit = options.bit) => {
          const result = (options.count === undefined ? occurrence : array)(
            field,
            where,
            path ? `${path}.${name}` : name,
            inherited,
            firstBit,
          );
          env.at = where.at + where.shift;
          if (!Array.isArray(type)) addCheck(options.check);
          return result;
        };
        let result = { stored: null, json: 'null' };
        forget(field);
        if (options.if && !evaluate(options.if)) {
          // It is not there.
        } else if (options.from !== undefined) {
          result = pointed(field, read) ?? result;
        } else {
          const isBits = type.bits && options.bit === undefined && options.count === undefined;
          const kind = `${type.size} ${inherited.big}`;
          if (isBits && options.at === undefined && unit?.kind === kind && unit.used + type.bits <= type.size * 8) {
            result = read({ ...place, at: unit.at }, unit.used);
            unit.used += type.bits;
          } else {
            const at =
              options.at === undefined
                ? alignUp(cursor, options.bit === undefined ? alignOf(type) : 1)
                : measure(options.at, 0);
            if (place.at + at > place.bytes.length) fail();
            result = read({ ...place, at: place.at + at });
            cursor = at + result.taken;
            extent = Math.max(extent, cursor);
            if (type.base !== 'calc') unit = isBits ? { kind, at: place.at + at, used: type.bits } : null;
          }
        }
        if (isShown(field, outer.hidden)) json.push(`"${name}":${result.json}`);
        if (isShown(field, outer.hidden) || options.table || holdsTable(type)) stored[name] = result.stored;
      }
      if (place.at + alignUp(extent, align) > place.bytes.length) fail();
      return { taken: alignUp(extent, align), stored, json: `{${json}}` };
    }

    /** A pointer that leads nowhere leaves no trace. */
    function pointed(field, read) {
      const address = evaluate(field[2].from);
      const before = {
        cells: cells.slice(),
        rows: rows.length,
        checks: checks.length,
        last: { ...last },
        index: env.index,
      };
      try {
        if (address !== null && address <= file.length)
          return read({ bytes: file, at: address, room: file.length, shift: -offset });
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        [cells, rows.length, checks.length, env.index] = [before.cells, before.rows, before.checks, before.index];
        for (const name of Object.keys(last)) last[name] = before.last[name];
        forget(field);
      }
      return null;
    }

    try {
      const place = { bytes, at: 0, room: bytes.length, shift: 0 };
      const outer = { hidden: false, big: layout.endian === 'big' };
      const { taken, stored } = struct(layout.record, place, '', outer, layout.size ? 1 : alignOf(layout.record));
      const size = layout.size || layout.framing ? bytes.length : taken;
      return size === 0 ? null : { size, stored, cells, rows, last, isValid: checks.every((check) => check(size)) };
    } catch (error) {
      if (error instanceof Unreadable) return null;
      throw error;
    }
  }

  const skip = (offset, length) => {
    if (gaps.length > 0 && gaps.at(-1).row === records.length)
      gaps.at(-1).length = offset + length - gaps.at(-1).offset;
    else gaps.push({ offset, length, row: records.length });
  };
  const { invalid = 'keep', framing } = layout;
  for (let offset = 0, length; offset < file.length; offset += length) {
    let record;
    if (framing) {
      const end = file.indexOf(0xc0, offset);
      length = end < 0 ? file.length - offset : end + 1 - offset;
      if (end === offset) continue;
      if (end < 0 && invalid === 'keep') break;
      record = end < 0 ? null : readRecord(file.subarray(offset, end), offset);
    } else {
      const fits = offset + (stride ?? 0) <= file.length;
      record = fits ? readRecord(file.subarray(offset, stride ? offset + stride : undefined), offset) : null;
      length = invalid === 'resync' && !record?.isValid ? 1 : fits ? (stride ?? record?.size) : undefined;
      if (length === undefined) break;
    }
    if (!record?.isValid && invalid !== 'keep') {
      skip(offset, length);
      continue;
    }
    // Of a damaged record, only that it is there is compared.
    records.push(record?.stored);
    tables.records.push(record && { offset, cells: record.cells, valid: record.isValid });
    for (const [name, cells] of record?.rows ?? [])
      (tables[name] ??= []).push({ offset, cells, valid: record.isValid });
    if (record?.isValid) kept = record.last;
  }
  return { tables, records, gaps: gaps.map(({ offset, length }) => [offset, length]) };
}

export function isShown([, type, options], isInHidden) {
  const hidden = isInHidden || options.hidden === true || type.base === 'pad';
  if (options.table) return false;
  return Array.isArray(type) ? type.some((field) => isShown(field, hidden)) : !hidden;
}
