/** The numbers from chapter 7 of DWARF 5, and from GNU's extensions, that types need. */

export const TAG = {
  array: 0x01,
  class: 0x02,
  enumeration: 0x04,
  member: 0x0d,
  pointer: 0x0f,
  reference: 0x10,
  structure: 0x13,
  subroutineType: 0x15,
  typedef: 0x16,
  union: 0x17,
  inheritance: 0x1c,
  pointerToMember: 0x1f,
  subrange: 0x21,
  base: 0x24,
  const: 0x26,
  enumerator: 0x28,
  subprogram: 0x2e,
  variantPart: 0x33,
  variable: 0x34,
  volatile: 0x35,
  restrict: 0x37,
  namespace: 0x39,
  unspecified: 0x3b,
  rvalueReference: 0x42,
  atomic: 0x47,
  immutable: 0x4b,
} as const;

export const ATTRIBUTE = {
  name: 0x03,
  ordering: 0x09,
  byteSize: 0x0b,
  bitOffset: 0x0c,
  bitSize: 0x0d,
  language: 0x13,
  constValue: 0x1c,
  lowerBound: 0x22,
  bitStride: 0x2e,
  upperBound: 0x2f,
  abstractOrigin: 0x31,
  artificial: 0x34,
  count: 0x37,
  dataMemberLocation: 0x38,
  declaration: 0x3c,
  encoding: 0x3e,
  external: 0x3f,
  specification: 0x47,
  type: 0x49,
  virtuality: 0x4c,
  byteStride: 0x51,
  endianity: 0x65,
  signature: 0x69,
  dataBitOffset: 0x6b,
  strOffsetsBase: 0x72,
  dwoName: 0x76,
  gnuDwoName: 0x2130,
} as const;

export const FORM = {
  addr: 0x01,
  block2: 0x03,
  block4: 0x04,
  data2: 0x05,
  data4: 0x06,
  data8: 0x07,
  string: 0x08,
  block: 0x09,
  block1: 0x0a,
  data1: 0x0b,
  flag: 0x0c,
  sdata: 0x0d,
  strp: 0x0e,
  udata: 0x0f,
  refAddr: 0x10,
  ref1: 0x11,
  ref2: 0x12,
  ref4: 0x13,
  ref8: 0x14,
  refUdata: 0x15,
  indirect: 0x16,
  secOffset: 0x17,
  exprloc: 0x18,
  flagPresent: 0x19,
  strx: 0x1a,
  addrx: 0x1b,
  refSup4: 0x1c,
  strpSup: 0x1d,
  data16: 0x1e,
  lineStrp: 0x1f,
  refSig8: 0x20,
  implicitConst: 0x21,
  loclistx: 0x22,
  rnglistx: 0x23,
  refSup8: 0x24,
  strx1: 0x25,
  strx2: 0x26,
  strx3: 0x27,
  strx4: 0x28,
  addrx1: 0x29,
  addrx2: 0x2a,
  addrx3: 0x2b,
  addrx4: 0x2c,
  gnuAddrIndex: 0x1f01,
  gnuStrIndex: 0x1f02,
  gnuRefAlt: 0x1f20,
  gnuStrpAlt: 0x1f21,
} as const;

export const ENCODING = {
  address: 0x01,
  boolean: 0x02,
  complexFloat: 0x03,
  float: 0x04,
  signed: 0x05,
  signedChar: 0x06,
  unsigned: 0x07,
  unsignedChar: 0x08,
  utf: 0x10,
} as const;

export const UNIT_TYPE = { type: 2, skeleton: 4, splitCompile: 5, splitType: 6 } as const;

export const OPERATION = { constu: 0x10, plus: 0x22, plusUconst: 0x23 } as const;

export const isStructTag = (tag: number): boolean => tag === TAG.structure || tag === TAG.class || tag === TAG.union;

/** Whether entries with this tag only rename or qualify another type. */
export function isAliasTag(tag: number): boolean {
  return (
    tag === TAG.typedef ||
    tag === TAG.const ||
    tag === TAG.volatile ||
    tag === TAG.restrict ||
    tag === TAG.atomic ||
    tag === TAG.immutable
  );
}
