/** The USAGE clause, which says how an elementary item is stored. */

export type Usage =
  | { kind: 'display' | 'national' | 'double-byte' | 'packed' | 'unsigned-packed' }
  /** `native` is COMP-5, in the machine's byte order, and `least` is COMP-X, in as few bytes as will do. */
  | { kind: 'binary' | 'native' | 'least' }
  | { kind: 'float' | 'ieee' | 'address'; size: number }
  | { kind: 'native-integer'; size: number; isSigned: boolean };

const COMPUTATIONAL: Record<string, Usage> = {
  '': { kind: 'binary' },
  '-0': { kind: 'binary' },
  '-1': { kind: 'float', size: 4 },
  '-2': { kind: 'float', size: 8 },
  '-3': { kind: 'packed' },
  '-4': { kind: 'binary' },
  '-5': { kind: 'native' },
  '-6': { kind: 'unsigned-packed' },
  '-X': { kind: 'least' },
};

export const USAGES = new Map<string, Usage>([
  ...Object.entries(COMPUTATIONAL).flatMap(([suffix, usage]) =>
    ['COMP', 'COMPUTATIONAL'].map((stem) => [stem + suffix, usage] as const),
  ),
  ['DISPLAY', { kind: 'display' }],
  ['NATIONAL', { kind: 'national' }],
  ['DISPLAY-1', { kind: 'double-byte' }],
  ['BINARY', { kind: 'binary' }],
  ['PACKED-DECIMAL', { kind: 'packed' }],
  ['FLOAT-SHORT', { kind: 'ieee', size: 4 }],
  ['FLOAT-LONG', { kind: 'ieee', size: 8 }],
  ['BINARY-CHAR', { kind: 'native-integer', size: 1, isSigned: true }],
  ['BINARY-SHORT', { kind: 'native-integer', size: 2, isSigned: true }],
  ['BINARY-LONG', { kind: 'native-integer', size: 4, isSigned: true }],
  ['BINARY-DOUBLE', { kind: 'native-integer', size: 8, isSigned: true }],
  ['INDEX', { kind: 'native-integer', size: 4, isSigned: true }],
  ['POINTER', { kind: 'address', size: 4 }],
]);
