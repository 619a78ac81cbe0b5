// Untested: written from Microsoft's documentation, and never compiled or run. It needs MSVC or clang-cl, for __try.
#include <uv.h>
#include <windows.h>

#include "mapping.h"

// The descriptor belongs to Node's C runtime, not to ours, so only libuv can turn it into a handle.
static HANDLE handle_of(const Mapping *mapping) {
  return uv_get_osfhandle(mapping->fd);
}

bool mapping_open(Mapping *mapping) {
  HANDLE section = CreateFileMappingW(handle_of(mapping), NULL, PAGE_READONLY, 0, 0, NULL);
  if (!section) return false;
  mapping->bytes = MapViewOfFile(section, FILE_MAP_READ, 0, 0, mapping->size);
  CloseHandle(section);  // the view keeps it alive
  return mapping->bytes != NULL;
}

void mapping_close(Mapping *mapping) {
  UnmapViewOfFile(mapping->bytes);
}

static int filter(const Mapping *mapping, const EXCEPTION_RECORD *record) {
  bool ours = record->ExceptionCode == EXCEPTION_IN_PAGE_ERROR &&
              record->ExceptionInformation[1] - (uintptr_t)mapping->bytes < mapping->size;
  return ours ? EXCEPTION_EXECUTE_HANDLER : EXCEPTION_CONTINUE_SEARCH;
}

// Windows lets no one shorten a mapped file, but a page can still be lost with its disk or its network share.
bool mapping_guard(const Mapping *mapping, void (*work)(void *), void *argument) {
  __try {
    work(argument);
    return true;
  } __except (filter(mapping, (GetExceptionInformation())->ExceptionRecord)) {
    return false;
  }
}

bool mapping_reaches(const Mapping *mapping, size_t end) {
  LARGE_INTEGER size;
  return GetFileSizeEx(handle_of(mapping), &size) && (uint64_t)size.QuadPart >= end;
}

// Unlocking pages that are not locked takes them out of the working set.
void mapping_release_pages(const Mapping *mapping) {
  VirtualUnlock((void *)mapping->bytes, mapping->size);
}

// Windows gives large pages only to a privileged process, and only when the memory is allocated.
void prefer_large_pages(uint8_t *bytes, size_t length) {}
