// Runs the command line that is its one argument on its console, and then prints what the console shows, in UTF-16.
// Node has no way to read a console back.
#include <windows.h>

int wmain(int count, wchar_t **arguments) {
  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  HANDLE console = CreateFileW(L"CONOUT$", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, &inherited,
                               OPEN_EXISTING, 0, NULL);
  if (count != 2 || console == INVALID_HANDLE_VALUE) return 2;

  STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES, .hStdOutput = console, .hStdError = console};
  PROCESS_INFORMATION child;
  if (!CreateProcessW(NULL, arguments[1], NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) return 3;
  WaitForSingleObject(child.hProcess, INFINITE);

  static wchar_t screen[80 * 25];
  DWORD length;
  if (!ReadConsoleOutputCharacterW(console, screen, ARRAYSIZE(screen), (COORD){0, 0}, &length)) return 4;
  return !WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), screen, length * sizeof *screen, &length, NULL);
}
