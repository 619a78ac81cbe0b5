import type { Endian } from '../layout/format';

export const ABIS = ['sysv64', 'arm32', 'avr', 'esp32', 'riscv32', 'arm64', 'msvc64', 'msvc32', 'i386'] as const;

export type Abi = (typeof ABIS)[number];

/** What people call each target. */
export const ABI_NAMES: Record<Abi, string> = {
  sysv64: '64-bit Linux, macOS',
  arm32: 'STM32, Teensy, Pico, nRF (32-bit ARM)',
  avr: 'Arduino Uno, Nano, Mega (AVR)',
  esp32: 'ESP32, ESP32-S3, ESP8266',
  riscv32: 'ESP32-C3, C6, CH32V (RISC-V)',
  arm64: 'Raspberry Pi, Jetson (64-bit ARM)',
  msvc64: '64-bit Windows',
  msvc32: '32-bit Windows',
  i386: '32-bit x86 Linux',
};

/** What a compiler needs to know of a machine to lay out a struct. Sizes are in bytes. */
export interface Target {
  abi: Abi;
  endian: Endian;
  /** Whose C library the system's types come from. Windows also stands for Microsoft's rules of layout. */
  system: 'linux' | 'windows' | 'newlib' | 'avr-libc';
  int: number;
  long: number;
  pointer: number;
  double: number;
  longDouble: number;
  /** No plain type is aligned further than this inside a struct. */
  widestAlign: number;
  /** What `aligned` means with no number. */
  defaultAlign: number;
  signedChar: boolean;
}

type Machine = Omit<Target, 'abi' | 'endian'>;

const ILP32 = { int: 4, long: 4, pointer: 4, double: 8, longDouble: 8, widestAlign: 16, defaultAlign: 16 };
const LP64 = { ...ILP32, long: 8, pointer: 8, longDouble: 16 };
const AVR = { int: 2, long: 4, pointer: 2, double: 4, longDouble: 4, widestAlign: 1, defaultAlign: 1 };

const MACHINES: Record<Abi, Machine> = {
  sysv64: { ...LP64, system: 'linux', signedChar: true },
  arm32: { ...ILP32, system: 'newlib', signedChar: false, widestAlign: 8, defaultAlign: 8 },
  avr: { ...AVR, system: 'avr-libc', signedChar: true },
  esp32: { ...ILP32, system: 'newlib', signedChar: false },
  riscv32: { ...ILP32, system: 'newlib', signedChar: false, longDouble: 16 },
  arm64: { ...LP64, system: 'linux', signedChar: false },
  msvc64: { ...ILP32, system: 'windows', signedChar: true, pointer: 8 },
  msvc32: { ...ILP32, system: 'windows', signedChar: true },
  i386: { ...ILP32, system: 'linux', signedChar: true, longDouble: 12, widestAlign: 4 },
};

export function targetOf(abi: Abi, endian: Endian): Target {
  return { abi, endian, ...MACHINES[abi] };
}
