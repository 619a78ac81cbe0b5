/** How the source was compiled: what the user said, and what the source itself shows of the rest. */
import type { Endian } from '../layout/format';
import { type Abi, type Target, targetOf } from './abi';
import type { Token } from './lexer';

export interface BuildOptions {
  /** If no ABI is given, the target is told from the includes, or is `sysv64`. */
  abi?: Abi;
  /** The byte order of the machine that wrote the data. Little unless given. */
  endian?: Endian;
  /** The macros to define, each as `NAME` or `NAME=VALUE`, as after a compiler's `-D`. */
  defines?: readonly string[];
  /** Names that are known not to be defined, as after `-U`. */
  undefines?: readonly string[];
  /** The packing in force where no pragma sets another. */
  pack?: number;
  /** What messages call the text. Its extension tells the language. */
  fileName?: string;
  /** Whether the file lies in the folder of an Arduino sketch. */
  inSketch?: boolean;
}

export interface Build {
  readonly target: Target;
  /** A header that shows no sign of C++ is read as C, though it may be either. */
  readonly language: 'c' | 'c++' | 'either';
  readonly arduino: boolean;
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
  readonly pack: number | undefined;
}

/** What a first reading of the source found. */
export interface Evidence {
  readonly tokens: readonly Token[];
  /** The names in all the `#include` lines that were reached. */
  readonly includes: ReadonlySet<string>;
}

const TARGET_HEADERS: [RegExp, Abi][] = [
  [/^avr\//, 'avr'],
  [/^(?:esp_|freertos\/|sdkconfig\.h|ESP8266|(?:SPIFFS|SD_MMC|Preferences|BluetoothSerial|FS)\.h)/, 'esp32'],
  [/^(?:stm32|cmsis_|core_cm\d|arm_math\.h|nrf|mbed\.h|pico\/|Teensy|FlexCAN|IntervalTimer\.h)/i, 'arm32'],
  [/^windows\.h$/i, 'msvc64'],
];

const ARDUINO_HEADER = /^(?:[Aa]rduino|WProgram|Wire|SdFat|SoftwareSerial|RTClib|Adafruit_\w+)\.h$/;

export function buildOf(options: BuildOptions, evidence?: Evidence): Build {
  const { fileName = '', defines = [], undefines = [], endian = 'little', pack } = options;
  const includes = [...(evidence?.includes ?? [])];
  const isC = /\.c$/.test(fileName) || undefines.includes('__cplusplus');
  const isDefined = (name: string): boolean => defines.some((define) => define.split('=')[0] === name);
  const arduino =
    Boolean(options.inSketch) ||
    /\.(?:ino|pde)$/i.test(fileName) ||
    isDefined('ARDUINO') ||
    includes.some((name) => ARDUINO_HEADER.test(name));
  const isCpp =
    arduino ||
    /\.(?:cc|cpp|cxx|hh|hpp|hxx|h\+\+)$/i.test(fileName) ||
    isDefined('__cplusplus') ||
    includes.some((name) => /^\w+$/.test(name)) ||
    Boolean(evidence?.tokens.some(isSignOfCpp));
  const shown = TARGET_HEADERS.find(([pattern]) => includes.some((name) => pattern.test(name)))?.[1];
  const target = targetOf(options.abi ?? shown ?? (arduino ? 'avr' : 'sysv64'), endian);
  return { target, language: isC ? 'c' : isCpp ? 'c++' : 'either', arduino, defines, undefines, pack };
}

export function isSameBuild(a: Build, b: Build): boolean {
  return a.target.abi === b.target.abi && a.language === b.language && a.arduino === b.arduino;
}

function isSignOfCpp({ text }: Token, index: number, tokens: readonly Token[]): boolean {
  const next = tokens[index + 1];
  switch (text) {
    case 'template':
    case 'static_cast':
      return next?.text === '<';
    case 'namespace':
    case 'class':
    case 'using':
    case 'constexpr':
      return next?.kind === 'word' && !next.text.startsWith('__');
    case 'std':
      return next?.text === '::';
    case 'public':
    case 'private':
      return next?.text === ':' && tokens[index + 2]?.kind === 'word';
    default:
      return false;
  }
}
