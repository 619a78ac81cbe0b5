/**
 * What a header expects to be there already: the compiler's own macros, and those from the system headers that
 * are never read. A header's own definition of any of them wins.
 */
import type { Abi, Target } from './abi';
import type { Build } from './build';
import { type Integer, integer } from './constant';

const GCC = '__GNUC__=12 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __STDC__=1 __ELF__=1';
const LINUX = '__linux__=1 __unix__=1 __USE_MISC=1';
const LP64 = '__LP64__=1 _LP64=1 __SIZEOF_INT128__=16';
const MSVC = '_MSC_VER=1930 _MSC_EXTENSIONS=1 _WIN32=1';

const COMPILER_MACROS: Record<Abi, string> = {
  sysv64: `${GCC} ${LINUX} ${LP64} __x86_64__=1 __x86_64=1 __amd64__=1`,
  arm32: `${GCC} __arm__=1 __ARM_EABI__=1 __ARM_SIZEOF_MINIMAL_ENUM=1`,
  avr: `${GCC} __AVR__=1 __AVR=1`,
  esp32: `${GCC} __xtensa__=1 __XTENSA__=1`,
  riscv32: `${GCC} __riscv=1 __riscv_xlen=32`,
  arm64: `${GCC} ${LINUX} ${LP64} __aarch64__=1 __ARM_64BIT_STATE=1`,
  msvc64: `${MSVC} _WIN64=1 _M_X64=100 _M_AMD64=100`,
  msvc32: `${MSVC} _M_IX86=600`,
  i386: `${GCC} ${LINUX} __i386__=1 __i386=1 __ILP32__=1`,
};

const ARDUINO_MACROS: Partial<Record<Abi, string>> = { avr: 'ARDUINO_ARCH_AVR=1' };

/** Lists the macros that the compiler predefines, each as the text after a `#define`. */
export function compilerMacros({ target, language, arduino }: Build): string[] {
  const { abi, endian, int, long, pointer, double, signedChar } = target;
  const [order, digits] = endian === 'big' ? ['BIG', 4321] : ['LITTLE', 1234];
  const pairs = `${COMPILER_MACROS[abi]} __CHAR_BIT__=8 __SIZEOF_SHORT__=2 __SIZEOF_INT__=${int}
    __SIZEOF_LONG__=${long} __SIZEOF_LONG_LONG__=8 __SIZEOF_POINTER__=${pointer} __SIZEOF_SIZE_T__=${pointer}
    __SIZEOF_FLOAT__=4 __SIZEOF_DOUBLE__=${double} ${signedChar ? '' : '__CHAR_UNSIGNED__=1'}
    ${language === 'c++' ? '__cplusplus=201703L' : '__STDC_VERSION__=201710L'}
    ${arduino ? `ARDUINO=10819 ${ARDUINO_MACROS[abi] ?? ''}` : ''}
    __ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __ORDER_PDP_ENDIAN__=3412 __BYTE_ORDER__=${digits}
    __FLOAT_WORD_ORDER__=${digits} __BYTE_ORDER=${digits} __${order}_ENDIAN=${digits} __${order}_ENDIAN__=1
    __${order}_ENDIAN_BITFIELD=1 ${abi === 'arm32' ? `__ARME${order[0]}__=1` : ''}
    ${abi === 'arm32' && endian === 'big' ? '__ARM_BIG_ENDIAN=1' : ''}`;
  return words(pairs).map((pair) => pair.replace('=', ' '));
}

/** The macros by which Espressif's tools name their chips. The target does not tell one such chip from another. */
export const ESP32_MACROS = words('ESP32 ESP_PLATFORM ARDUINO_ARCH_ESP32');

/**
 * Names of compilers, systems and processors, and of the C library's own workings. The target answers a test of one,
 * so such a test assumes nothing more.
 */
export const SETTLED_NAME = new RegExp(
  `^_*(?:${words(`GNU[CG].* clang.* llvm MSC_.* MSVC.* CC_ARM ARMCC_VERSION ICC.* IAR_.* TASKING CSMC TI_.* GHS BORLANDC
    WATCOMC INTEL_COMPILER SDCC.* MINGW.* CYGWIN WIN(?:32|64) APPLE MACH linux unix ANDROID \\w+BSD EMSCRIPTEN CUDA.*
    x86_64 amd64 i[3-6]86 arm aarch64 thumb ARM_ARCH.* ARME[BL] AVR ARDUINO_ARCH_AVR xtensa XTENSA riscv.* mips powerpc.*
    M_(?:X64|AMD64|IX86|ARM.*) I?LP(?:32|64) (?:BIG|LITTLE)_ENDIAN(?:_BITFIELD)? STDC.* STRICT_ANSI ASSEMBL(?:ER|Y) KERNEL
    cpp_.* has_.* DOXYGEN.*`).join('|')})_*$|^__(?:USE_|GLIBC|need_)|^_\\w+_SOURCE$|_(?:defined|DECLARED)$`,
);

/** Macros of well-known SDKs. They expand, but `#ifdef` does not see them, so a header's own fallback still applies. */
export const SDK_MACROS: readonly string[] = [
  // CMSIS, and the compilers that it covers.
  ...words('__I __O __IO __IM __OM __IOM').map((name) => `${name} volatile`),
  '__PACKED __attribute__((packed))',
  '__PACKED_STRUCT struct __attribute__((packed))',
  '__PACKED_UNION union __attribute__((packed))',
  '__ALIGNED(n) __attribute__((aligned(n)))',
  // Keil and IAR
  '__align(n) __attribute__((aligned(n)))',
  ...words('__no_init __root __ramfunc __weak'),
  // Arduino, avr-libc, ESP-IDF, Teensy, Zephyr and PX4
  ...words('PROGMEM EEMEM IRAM_ATTR DRAM_ATTR RTC_DATA_ATTR RTC_NOINIT_ATTR EXT_RAM_ATTR ICACHE_RAM_ATTR'),
  ...words('DMAMEM EXTMEM FLASHMEM FASTRUN __EXPORT'),
  ...words('__STATIC_INLINE __STATIC_FORCEINLINE').map((name) => `${name} static inline`),
  'WORD_ALIGNED_ATTR __attribute__((aligned(4)))',
  ...words('BIT bit').map((name) => `${name}(n) (1UL << (n))`),
  '_BV(n) (1 << (n))',
  ...words('BUILD_ASSERT ESP_STATIC_ASSERT').map((name) => `${name} _Static_assert`),
  'ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))',
  // Mbed, NuttX, LUFA and TinyUSB
  'MBED_PACKED(keyword) keyword __attribute__((packed))',
  'begin_packed_struct',
  ...words('end_packed_struct ATTR_PACKED TU_ATTR_PACKED').map((name) => `${name} __attribute__((packed))`),
  // MAVLink
  'MAVPACKED(declaration) declaration __attribute__((packed))',
  // Linux, glibc and BSD
  '__aligned(n) __attribute__((aligned(n)))',
  '__attribute_packed__ __attribute__((packed))',
  ...words('u64 s64 le64 be64').map((name) => `__aligned_${name} __${name} __attribute__((aligned(8)))`),
  ...words('__user __force __bitwise __iomem __rcu __attribute_nonstring__'),
  '__counted_by(member)',
  '__flexarr []',
  '__SOCKADDR_COMMON(prefix) sa_family_t prefix##family',
  '__SOCKADDR_COMMON_SIZE 2',
  '__DECLARE_FLEX_ARRAY(type, name) type name[0]',
  '__struct_group(tag, name, attributes, ...) union { struct { __VA_ARGS__ } attributes; struct tag { __VA_ARGS__ } attributes name; }',
  '__GNUC_PREREQ(major, minor) (__GNUC__ * 100 + __GNUC_MINOR__ >= (major) * 100 + (minor))',
  '_BITUL(n) (1UL << (n))',
  '_BITULL(n) (1ULL << (n))',
  // Windows
  'DECLSPEC_ALIGN(n) __declspec(align(n))',
  'C_ASSERT(test) _Static_assert(test)',
  'WINAPI_FAMILY_PARTITION(family) 1',
  ...words('WINAPI NTAPI APIENTRY DUMMYUNIONNAME DUMMYSTRUCTNAME _In_ _Out_ _Inout_ _In_opt_ _Out_opt_'),
  ...words('_ANONYMOUS_UNION _ANONYMOUS_STRUCT __C89_NAMELESS __C89_NAMELESSUNIONNAME __C89_NAMELESSSTRUCTNAME'),
  ...[1, 2, 3, 4, 5].flatMap((n) => [`DUMMYUNIONNAME${n}`, `DUMMYSTRUCTNAME${n}`]),
  ...words('size size_opt size_bytes size_bytes_opt range').map((name) => `_Field_${name}_(...)`),
  // <stdint.h>
  ...words('INT8 INT16 INT32 UINT8 UINT16').map((name) => `${name}_C(n) n`),
  'UINT32_C(n) n##U',
  'INT64_C(n) n##LL',
  'UINT64_C(n) n##ULL',
];

/** Numbers from system headers, for `#if` and for declarations. */
export function systemConstants({ abi, endian, int, long, pointer }: Target): Map<string, Integer> {
  // Only the byte order in force has a number, so that `#if BIG_ENDIAN` and `#if BYTE_ORDER == BIG_ENDIAN` both work.
  const order = endian === 'big' ? { BIG_ENDIAN: 4321, LITTLE_ENDIAN: 0 } : { BIG_ENDIAN: 0, LITTLE_ENDIAN: 1234 };
  const small = {
    ...order,
    BYTE_ORDER: order.BIG_ENDIAN + order.LITTLE_ENDIAN,
    true: 1,
    false: 0,
    CHAR_BIT: 8,
    UCHAR_MAX: 255,
    SCHAR_MAX: 127,
    MAX_PATH: 260,
    ANYSIZE_ARRAY: 1,
    ETH_ALEN: 6,
    ESP_NOW_ETH_ALEN: 6,
    IFNAMSIZ: 16,
    __WORDSIZE: pointer * 8,
    __BITS_PER_LONG: long * 8,
    // glibc keeps the times in utmp and lastlog at 32 bits on x86-64.
    __WORDSIZE_TIME64_COMPAT32: Number(abi === 'sysv64'),
  };
  const constants = new Map(
    Object.entries(small).map(([name, value]) => [name, integer(BigInt(value), int * 8, true)]),
  );
  const widths = { INT8: 8, INT16: 16, INT32: 32, INT64: 64, SHRT: 16, INT: int * 8, LONG: long * 8, LLONG: 64 };
  for (const [name, bits] of Object.entries({ ...widths, INTPTR: pointer * 8 })) {
    const half = 1n << BigInt(bits - 1);
    constants.set(`${name}_MIN`, integer(-half, bits, true));
    constants.set(`${name}_MAX`, integer(half - 1n, bits, true));
    constants.set(`U${name}_MAX`, integer(-1n, bits, false));
  }
  return constants.set('SIZE_MAX', integer(-1n, pointer * 8, false));
}

/** Headers whose types are built in. One of these names in angle brackets is never looked for on disk. */
export const SYSTEM_HEADERS = new Set(
  words(`assert ctype errno float inttypes limits math stdalign stdarg stdbool stddef stdint stdio stdlib string uchar
    wchar windows`).map((name) => `${name}.h`),
);

/** Headers of the C and C++ libraries and of the system, which define none of a project's own switches. */
export const PLATFORM_HEADER =
  /^(?:(?:sys|bits|gnu|linux|asm|asm-generic|arpa|net|netinet)\/.*|\w+|(?:byteswap|dirent|endian|fcntl|features|locale|malloc|memory|netdb|paths|poll|pthread|setjmp|signal|stdatomic|strings|termios|time|unistd|winsock2?)\.h)$/;

/** Headers of well-known boards, SDKs and Arduino libraries, which neither pack nor define a project's switches. */
export const SDK_HEADER = new RegExp(
  `^(?:(?:avr|util|freertos|driver|soc|zephyr|pico|hardware|Eigen)/.*|(?:${words(`Arduino WProgram SPI Wire SD SD_MMC SdFat
    FS SPIFFS LittleFS EEPROM Servo SoftwareSerial HardwareSerial WiFi\\w* RTClib TimeLib Adafruit_\\w+ esp_\\w+ nvs\\w*
    stm32\\w+ cmsis_\\w+ core_cm\\w+ arm_math FreeRTOS task queue semphr mbed tchar`).join('|')})\\.h)$`,
  'i',
);

export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}
