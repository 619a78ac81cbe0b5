/** The many spellings of numpy's scalar types, from "Data type objects" in its reference. */

/** These types are as wide as a C `long` or a pointer, or are a `long double`, so machines differ. */
const MACHINE_NAMES: Record<string, string> = {
  i8: 'l n p int int_ intp long',
  u8: 'L N P uint uintp ulong',
  f16: 'g longdouble',
  c32: 'G clongdouble',
};

const NAMES: Record<string, string> = {
  b1: '? bool bool_ bool8',
  i1: 'b byte',
  u1: 'B ubyte',
  i2: 'h short',
  u2: 'H ushort',
  i4: 'i intc',
  u4: 'I uintc',
  i8: 'q longlong',
  u8: 'Q ulonglong',
  f2: 'e half',
  f4: 'f single',
  f8: 'd double float float_',
  c8: 'F csingle',
  c16: 'D cdouble complex complex_',
  S1: 'c',
  S0: 'S a bytes bytes_ string_',
  U0: 'U str str_ unicode unicode_',
  V0: 'V void',
};

const lookUpOf = (table: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(table).flatMap(([code, names]) => names.split(' ').map((name) => [name, code] as const)));

const BY_NAME = lookUpOf(NAMES);
const BY_MACHINE_NAME = lookUpOf(MACHINE_NAMES);

/** The array protocol's spelling of a type that has no byte order before it: `float32` is `f4`. */
export function protocolName(name: string): { code: string; variesByMachine: boolean } {
  const machine = BY_MACHINE_NAME.get(name);
  const [, kind, bits] = /^(int|uint|float|complex)(8|16|32|64|96|128|192|256)$/.exec(name) ?? [];
  const time = name.replace(/^datetime64|^M$/, 'M8').replace(/^timedelta64|^m$/, 'm8');
  const code = machine ?? BY_NAME.get(name) ?? (kind ? `${kind[0]}${Number(bits) / 8}` : time);
  return { code, variesByMachine: machine !== undefined };
}
