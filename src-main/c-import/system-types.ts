/** The types that a header expects to be there already. A header's own definition of any of them wins. */
import { quoted } from '../messages/wording';
import type { Target } from './abi';
import { joined } from './assumption';
import type { Build } from './build';
import { words } from './builtins';
import { spelling } from './lexer';
import { readDeclarations } from './parse/declarations';
import { Scope, STATES_WIDTH } from './parse/scope';
import { addStandardLibrary } from './parse/standard-library';
import { BASIC_WORDS, QUALIFIERS, TAG_WORDS } from './parse/words';
import { preprocess, type Preprocessed } from './preprocess/preprocess';
import { sourceText } from './problem';

/** The names that one platform brings. */
interface Platform {
  /** Completes the words "is taken as". None for the standard's names, which no project defines otherwise. */
  readonly origin?: string;
  /** Whether the source shows that it is built on this platform. */
  readonly isInUse?: boolean;
  readonly source: string;
}

/** The switches that the system's headers obey. */
const SYSTEM_SWITCHES = words('UNICODE _USE_32BIT_TIME_T _USE_LONG_TIME_T _FILE_OFFSET_BITS _TIME_BITS');

const KEYWORDS = new Set([...BASIC_WORDS, ...QUALIFIERS, ...TAG_WORDS]);

/** The scope that encloses a header's own. */
export function systemScope(build: Build, header: Preprocessed): Scope {
  const { target, arduino } = build;
  const root = new Scope('namespace');
  addStandardLibrary(root, target);
  const defines = SYSTEM_SWITCHES.flatMap((name) => {
    const macro = header.macros.defined.get(name);
    return macro ? [`${name}=${spelling(macro.body)}`] : [];
  });
  const undefines = SYSTEM_SWITCHES.filter((name) => header.macros.defined.get(name) === null);
  const systemBuild: Build = { ...build, language: 'c++', defines, undefines, pack: undefined };
  const includes = (pattern: RegExp): boolean => [...header.includes].some((name) => pattern.test(name));
  const platforms: Platform[] = [
    { source: standardTypes(target) },
    { source: timeTypes(target) },
    { source: CPP_TYPES },
    { origin: 'POSIX has it', isInUse: true, source: posixTypes(target) },
    { origin: 'Windows has it', isInUse: target.system === 'windows', source: windowsTypes(target) },
    { origin: 'Arduino has it', isInUse: arduino, source: ARDUINO_TYPES },
    { origin: 'FreeRTOS and ESP-IDF have it', isInUse: target.abi === 'esp32', source: RTOS_TYPES[target.int] },
    ...LIBRARIES.filter(({ include }) => includes(include)),
  ];
  const [unread] = header.missingIncludes;
  const used = new Set(header.tokens.map(({ text }) => text));
  const isWanted = (word: string): boolean => used.has(word) && !KEYWORDS.has(word) && !root.names.has(word);
  for (const { origin, isInUse, source } of platforms) {
    // Reading all of these takes longer than most headers do, so those that share no name with the header are left.
    if (source !== platforms[0].source && !source.match(/[A-Za-z_]\w+/g)?.some(isWanted)) continue;
    const { typedefs } = readDeclarations(preprocess(sourceText(undefined, source), systemBuild), root, systemBuild);
    if (origin === undefined || (isInUse && unread === undefined)) continue;
    for (const { name, scope } of typedefs) {
      const binding = scope.names.get(name);
      if (!binding || STATES_WIDTH.test(name) || UNMISTAKABLE.test(name)) continue;
      const doubt = unread === undefined ? 'the source does not define it' : `${quoted(unread)} could not be read`;
      const note = `${quoted(name)} is taken as ${origin}, since ${doubt}.`;
      scope.names.set(name, { ...binding, assumed: joined([note], binding.assumed) });
    }
  }
  return root;
}

/** Every platform that has one of these names gives it the same meaning. */
const UNMISTAKABLE = /^(?:__\w+|byte|BYTE|u_?char|UCHAR|CHAR|u_?short|USHORT|SHORT|FLOAT|esp_err_t)$/;

function standardTypes({ abi, system, int, long, pointer }: Target): string {
  const bases = { 8: 'char', 16: 'short', 32: int === 4 ? 'int' : 'long', 64: 'long long' };
  const fixedWidth = Object.entries(bases).map(([n, base]) => {
    const order = (short: string, endian: string): string =>
      `typedef uint${n}_t __attribute__((scalar_storage_order("${endian}-endian"))) __${short}${n};`;
    const leastFast = { linux: n === '8' ? 1 : long, windows: n === '8' ? 1 : 4, newlib: 4, 'avr-libc': 1 }[system];
    const fast = Number(n) >= leastFast * 8 ? base : 'long';
    return `
      typedef signed ${base} int${n}_t, int_least${n}_t, __int${n}_t, int${n}, sint${n}, s${n}, i${n}, __s${n}, INT${n},
        s${n}_t, vs${n};
      typedef unsigned ${base} uint${n}_t, uint_least${n}_t, __uint${n}_t, u_int${n}_t, uint${n}, u${n}, __u${n}, UINT${n},
        u${n}_t, vu${n}, __REG${n};
      typedef signed ${fast} int_fast${n}_t; typedef unsigned ${fast} uint_fast${n}_t;
      ${n === '8' ? '' : order('le', 'little') + order('be', 'big')}`;
  });
  const address = pointer * 8;
  const isShort = system === 'windows' || abi === 'esp32';
  return `${fixedWidth.join('')}
    typedef _Bool bool;
    typedef float float32_t, f32;
    typedef _Float64 float64_t, f64;
    typedef int8_t q7_t; typedef int16_t q15_t; typedef int32_t q31_t; typedef int64_t q63_t, intmax_t;
    ${abi === 'i386' ? '' : 'typedef float float_t; typedef double double_t;'}
    typedef uint64_t uintmax_t;
    typedef int${address}_t intptr_t, ptrdiff_t, ssize_t;
    typedef uint${address}_t uintptr_t, size_t;
    typedef uint32_t char32_t;
    typedef __wchar_t char16_t;
    typedef ${isShort ? '__wchar_t' : abi === 'arm32' || abi === 'arm64' ? 'unsigned' : 'int'} wchar_t;
    ${long === 8 ? 'typedef __int128 __int128_t; typedef unsigned __int128 __uint128_t;' : ''}`;
}

/** Where `time_t` has had two widths, the `#if` is the system's own, so that the layout's note names the switch. */
function timeTypes({ abi, system }: Target): string {
  const choice = (narrow: string): string =>
    `\n#if ${narrow}\n typedef int32_t time_t;\n#else\n typedef int64_t time_t;\n#endif\n`;
  const calendar = 'int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;';
  const time = {
    linux: abi === 'i386' ? choice('_TIME_BITS != 64') : 'typedef long time_t;',
    windows: abi === 'msvc32' ? choice('defined _USE_32BIT_TIME_T') : 'typedef int64_t time_t;',
    newlib: choice('defined _USE_LONG_TIME_T'),
    'avr-libc': 'typedef uint32_t time_t;',
  };
  const structs = {
    linux: `struct tm { ${calendar} long tm_gmtoff; const char *tm_zone; }; struct timeval { time_t tv_sec, tv_usec; };`,
    windows: `struct tm { ${calendar} }; struct timeval { long tv_sec, tv_usec; };`,
    newlib: `struct tm { ${calendar} }; struct timeval { time_t tv_sec; long tv_usec; };`,
    'avr-libc': `struct tm { int8_t tm_sec, tm_min, tm_hour, tm_mday, tm_wday, tm_mon; int tm_year, tm_yday, tm_isdst; };`,
  };
  const timespec = `struct timespec { time_t tv_sec; ${system === 'linux' ? 'time_t' : 'long'} tv_nsec; };`;
  return time[system] + structs[system] + timespec;
}

const CPP_TYPES = `
  namespace std {
    typedef uint8_t byte;
    template <class A, class B> struct pair { pair(); A first; B second; };
    template <class T> struct complex { complex(); T real, imag; };
    template <class T> struct optional { optional(); T value; bool has_value; };
    template <class T> struct underlying_type { typedef underlying_type_t<T> type; };
    template <bool test, class A, class B> struct conditional { typedef conditional_t<test, A, B> type; };
    typedef ratio<1, 1000000000> nano; typedef ratio<1, 1000000> micro; typedef ratio<1, 1000> milli;
    namespace chrono {
      typedef duration<int64_t, nano> nanoseconds;
      typedef duration<int64_t, micro> microseconds;
      typedef duration<int64_t, milli> milliseconds;
      typedef duration<int64_t> seconds;
      #ifdef _MSC_VER
      typedef duration<int, ratio<60>> minutes; typedef duration<int, ratio<3600>> hours;
      #else
      typedef duration<int64_t, ratio<60>> minutes; typedef duration<int64_t, ratio<3600>> hours;
      #endif
      struct steady_clock { typedef nanoseconds duration, time_point; typedef int64_t rep; };
      struct system_clock { typedef chrono::duration<int64_t, void> duration, time_point; typedef int64_t rep; };
      typedef system_clock high_resolution_clock;
    }
  }`;

/** The sizes are those of glibc and the kernel's headers. */
function posixTypes({ system, long, pointer }: Target): string {
  const everywhere = `
    typedef unsigned char u_char, uchar;
    typedef unsigned short u_short, ushort, __sum16, __kernel_sa_family_t;
    typedef unsigned u_int, uint;
    typedef unsigned long u_long, ulong, __kernel_ulong_t;
    typedef long __kernel_long_t, suseconds_t;
    typedef int32_t __kernel_pid_t;
    typedef uint32_t __wsum, __kernel_uid32_t, __kernel_gid32_t;
    typedef int64_t __kernel_loff_t, __kernel_time64_t;
    typedef int${pointer * 8}_t __kernel_ssize_t;
    typedef size_t __kernel_size_t;`;
  const linux = `
    typedef int pid_t, __pid_t, key_t, __kernel_clockid_t, __kernel_daddr_t;
    typedef unsigned uid_t, gid_t, mode_t, socklen_t, __uid_t, __gid_t, __mode_t, __socklen_t;
    typedef long clock_t, __time_t, __kernel_off_t, __kernel_clock_t, __kernel_old_time_t;
    typedef char *caddr_t, *__caddr_t;
    typedef unsigned short sa_family_t;
    typedef uint16_t in_port_t;
    typedef uint32_t in_addr_t;
    struct in_addr { in_addr_t s_addr; };
    struct sockaddr { sa_family_t sa_family; char sa_data[14]; };
    #if ${long} == 8 || _FILE_OFFSET_BITS == 64
    typedef int64_t off_t;
    #else
    typedef int32_t off_t;
    #endif`;
  return system === 'linux' ? everywhere + linux : everywhere;
}

function windowsTypes({ pointer }: Target): string {
  return `
    typedef float FLOAT;
    typedef _Float64 DOUBLE;
    typedef int64_t LONGLONG, LONG64, LARGE_INTEGER, __time64_t;
    typedef uint64_t ULONGLONG, ULONG64, DWORD64, DWORDLONG, QWORD, ULARGE_INTEGER;
    typedef int${pointer * 8}_t INT_PTR, LONG_PTR, SSIZE_T, LPARAM;
    typedef uintptr_t UINT_PTR, ULONG_PTR, DWORD_PTR, SIZE_T, WPARAM;
    typedef uint8_t BYTE, UCHAR, BOOLEAN;
    typedef uint16_t WORD, USHORT, LANGID;
    typedef uint32_t DWORD, DWORD32, UINT, ULONG, ULONG32, COLORREF, FOURCC, LCID, ACCESS_MASK;
    typedef int16_t SHORT;
    typedef int32_t INT, LONG, LONG32, BOOL, HRESULT, NTSTATUS, __time32_t;
    typedef char CHAR, CCHAR;
    typedef __wchar_t WCHAR;
    #ifdef UNICODE
    typedef WCHAR TCHAR, _TCHAR;
    #else
    typedef char TCHAR, _TCHAR;
    #endif
    typedef void VOID, *PVOID, *LPVOID, *LPCVOID, *HANDLE, *HWND, *HMODULE, *HINSTANCE, *PSTR, *LPSTR, *LPCSTR, *PWSTR,
      *LPWSTR, *LPCWSTR, *PBYTE, *LPBYTE, *PUCHAR, *PDWORD, *LPDWORD, *PULONG, *PCHAR, *LPTSTR, *LPCTSTR;
    typedef struct { uint32_t Data1; uint16_t Data2, Data3; uint8_t Data4[8]; } GUID, UUID, CLSID, IID;
    typedef struct { uint32_t dwLowDateTime, dwHighDateTime; } FILETIME;
    typedef struct { uint16_t wYear, wMonth, wDayOfWeek, wDay, wHour, wMinute, wSecond, wMilliseconds; } SYSTEMTIME;
    typedef struct { int32_t x, y; } POINT;
    typedef struct { int32_t left, top, right, bottom; } RECT;`;
}

const ARDUINO_TYPES = 'typedef uint8_t byte; typedef bool boolean; typedef unsigned int word;';

/** FreeRTOS's typedefs, by the size of `int`. It counts ticks in 16 bits on the AVR. */
const RTOS_TYPES: Record<number, string> = {
  2: 'typedef uint16_t TickType_t; typedef int8_t BaseType_t; typedef uint8_t UBaseType_t;',
  4: 'typedef uint32_t TickType_t, UBaseType_t; typedef int32_t BaseType_t, esp_err_t;',
};

/** Other libraries use the same names, so these types exist only where their header is included. */
const LIBRARIES: (Platform & { include: RegExp })[] = [
  { include: /^RTClib\.h$/, source: 'class DateTime { uint8_t yOff, m, d, hh, mm, ss; };' },
  {
    include: /^Time(?:Lib)?\.h$/,
    source: 'typedef struct { uint8_t Second, Minute, Hour, Wday, Day, Month, Year; } tmElements_t, TimeElements;',
  },
  {
    // These are the vectors whose alignment does not hang on how Eigen was configured.
    include: /Eigen\//,
    source: `namespace Eigen {
      template <class T> class Three { T x, y, z; };
      typedef Three<float> Vector3f; typedef Three<double> Vector3d; typedef Three<int> Vector3i;
      class Vector2f { float x, y; };
    }`,
  },
];
