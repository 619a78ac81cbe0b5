/** What a word may be: a keyword, the name of a type, or a macro whose definition is missing. */
import { words } from '../builtins';
import type { Token } from '../lexer';
import { NOWHERE, Problem } from '../problem';
import type { CType } from '../types';

export const TAG_WORDS = new Set(['struct', 'union', 'enum', 'class']);

/** Words that do not bear on a layout. */
export const QUALIFIERS = new Set(
  words(`typedef const volatile restrict static extern inline register mutable constexpr constinit explicit friend typename __extension__
    __const __const__ __volatile __volatile__ __restrict __restrict__ __inline __inline__ __forceinline __unaligned
    __cdecl __stdcall __fastcall _Noreturn _Nullable _Nonnull _Thread_local thread_local __thread`),
);

export const BASIC_WORDS = new Set(
  words(`void char short int long float double signed unsigned _Bool _Complex __signed __signed__ __int8 __int16 __int32
    __int64 __int128 _Float16 __fp16 _Float32 _Float64 __wchar_t`),
);

export const ATTRIBUTE_WORDS = new Set(['__attribute__', '__attribute', '__declspec', '_Alignas', 'alignas']);

/** The type `auto`, which takes that of its value. */
export const AUTO: CType = { kind: 'sizeless', problem: new Problem(NOWHERE, 'The size of "auto" is not known.') };

/** Where C allows a name, a word like these is far more likely a macro whose definition is missing. */
export function isLikelyAttribute({ text }: Token): boolean {
  return /^(?:[A-Z\d_]*_)?(?:PACKED|ALIGNED|PACK_STRUCT)(?:_?(?:STRUCT|ATTR|ATTRIBUTE|BEGIN|END|\d+))?_*$|^_\w*(?:packed|aligned)_*$/.test(
    text,
  );
}

/** A looser test than `isLikelyAttribute`, for telling which of two words is the macro. */
export function hintsAtAttribute({ text }: Token): boolean {
  return /PACK|ALIGN|ATTR|^__/.test(text);
}

export function isSpelledLikeMacro({ text }: Token): boolean {
  return /^(?:[A-Z\d_]+|_\w+)$/.test(text);
}
