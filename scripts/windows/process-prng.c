// Vite's bundler is written in Rust, which takes its random numbers from bcryptprimitives.dll. Wine 8 has no such
// library, so this stands in for it. Bytegrid itself does not use it.
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) {
  return RtlGenRandom(bytes, (ULONG)length);
}
