// Maps a file and copies ranges of it into typed arrays. Electron forbids array buffers over outside memory, which is
// how the mmap packages on npm work; copying also keeps every touch of the mapping inside the guard.
// mapping.ts states the calls. Nothing that JavaScript passes is trusted.
#include <node_api.h>
#include <stdlib.h>
#include <string.h>

#include "mapping.h"

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) (void)(address)
#endif

// How many offsets ahead a gather asks for memory, so that the waits for scattered records overlap.
#define LOOKAHEAD 16

// A scan lets go of its pages after this many bytes, or its page tables would grow with the file.
#define RELEASE_AFTER ((size_t)1 << 29)

#define MAX_SAFE_INTEGER 9007199254740991.0

static const napi_type_tag handle_tag = {0x6279746567726964, 0x6d617070696e6731};

typedef struct {
  Mapping mapping;
  size_t copied;  // since pages were last let go of
} Handle;

typedef struct {
  const Mapping *mapping;
  const volatile double *offsets;  // may be shared with another thread, so each is read once, then checked
  size_t count;
  size_t length;
  uint8_t *target;
  size_t end;  // of the furthest range copied
  bool in_range;
} Transfer;

// Whether `value` is a whole number from 0 to `limit`. NaN fails the first comparison.
static bool to_size(double value, size_t limit, size_t *result) {
  if (!(value >= 0 && value <= MAX_SAFE_INTEGER)) return false;
  int64_t whole = (int64_t)value;
  *result = (size_t)whole;
  return (double)whole == value && (uint64_t)whole <= limit;
}

static void copy_ranges(void *argument) {
  Transfer *transfer = argument;
  const uint8_t *bytes = transfer->mapping->bytes;
  const size_t count = transfer->count, length = transfer->length, last = transfer->mapping->size - length;
  size_t furthest = 0, offset;
  for (size_t i = 0; i < count;) {
    if (i + LOOKAHEAD < count && to_size(transfer->offsets[i + LOOKAHEAD], last, &offset)) PREFETCH(bytes + offset);
    if (!to_size(transfer->offsets[i], last, &offset)) return;
    // Ranges that follow one another in the file are copied as one.
    const size_t first = i++, start = offset;
    while (i < count && offset + length <= last && transfer->offsets[i] == (double)(int64_t)(offset + length)) {
      offset += length;
      i++;
    }
    if (length > 0) memmove(transfer->target + first * length, bytes + start, (i - first) * length);
    if (offset > furthest) furthest = offset;
  }
  transfer->end = furthest + length;
  transfer->in_range = true;
}

static napi_value wrong_type(napi_env env) {
  napi_throw_type_error(env, NULL, "The memory map was given an argument of the wrong type.");
  return NULL;
}

static napi_value out_of_range(napi_env env) {
  napi_throw_range_error(env, NULL, "A read lies outside the file or its target.");
  return NULL;
}

static napi_value run_transfer(napi_env env, Transfer *transfer) {
  const Mapping *mapping = transfer->mapping;
  if (!mapping->bytes) {
    napi_throw_error(env, NULL, "The file is closed.");
    return NULL;
  }
  if (transfer->length > mapping->size) return out_of_range(env);
  bool finished = mapping_guard(mapping, copy_ranges, transfer);
  if (finished && !transfer->in_range) return out_of_range(env);
  // The rest of a shortened file's last page reads as zeros, with no signal, so the size is asked for after the copy.
  napi_value result = NULL;
  napi_get_boolean(env, finished && mapping_reaches(mapping, transfer->end), &result);
  return result;
}

static bool get_arguments(napi_env env, napi_callback_info info, size_t count, napi_value *args) {
  return napi_get_cb_info(env, info, &count, args, NULL, NULL) == napi_ok;
}

static bool get_handle(napi_env env, napi_value value, Handle **handle) {
  napi_valuetype type;
  bool tagged = false;
  return napi_typeof(env, value, &type) == napi_ok && type == napi_external &&
         napi_check_object_type_tag(env, value, &handle_tag, &tagged) == napi_ok && tagged &&
         napi_get_value_external(env, value, (void **)handle) == napi_ok;
}

static bool get_array(napi_env env, napi_value value, napi_typedarray_type wanted, void **data, size_t *length) {
  napi_typedarray_type type;
  return napi_get_typedarray_info(env, value, &type, length, data, NULL, NULL) == napi_ok && type == wanted;
}

static void close_handle(Handle *handle) {
  if (handle->mapping.bytes) mapping_close(&handle->mapping);
  handle->mapping.bytes = NULL;
}

// Runs when the handle is collected or its thread ends.
static void finalize_handle(napi_env env, void *handle, void *hint) {
  (void)env, (void)hint;
  close_handle(handle);
  free(handle);
}

static napi_value js_open(napi_env env, napi_callback_info info) {
  napi_value args[2], result;
  Mapping mapping = {0};
  double size;
  if (!get_arguments(env, info, 2, args) || napi_get_value_int32(env, args[0], &mapping.fd) != napi_ok ||
      napi_get_value_double(env, args[1], &size) != napi_ok) {
    return wrong_type(env);
  }
  if (!to_size(size, SIZE_MAX, &mapping.size) || mapping.size == 0) return NULL;
  Handle *handle = calloc(1, sizeof *handle);
  if (!handle) return NULL;
  handle->mapping = mapping;
  if (!mapping_open(&handle->mapping) || napi_create_external(env, handle, finalize_handle, NULL, &result) != napi_ok) {
    finalize_handle(env, handle, NULL);
    return NULL;
  }
  return napi_type_tag_object(env, result, &handle_tag) == napi_ok ? result : NULL;
}

static napi_value js_copy(napi_env env, napi_callback_info info) {
  napi_value args[3];
  Handle *handle;
  double offset;
  void *target;
  size_t length;
  if (!get_arguments(env, info, 3, args) || !get_handle(env, args[0], &handle) ||
      napi_get_value_double(env, args[1], &offset) != napi_ok ||
      !get_array(env, args[2], napi_uint8_array, &target, &length)) {
    return wrong_type(env);
  }
  Transfer transfer = {.mapping = &handle->mapping, .offsets = &offset, .count = 1, .length = length, .target = target};
  napi_value result = run_transfer(env, &transfer);
  if (result && handle->mapping.size > RELEASE_AFTER && (handle->copied += length) > RELEASE_AFTER) {
    mapping_release_pages(&handle->mapping);
    handle->copied = 0;
  }
  return result;
}

static napi_value js_gather(napi_env env, napi_callback_info info) {
  napi_value args[4];
  Handle *handle;
  double each;
  void *offsets, *target;
  size_t count, length, room;
  if (!get_arguments(env, info, 4, args) || !get_handle(env, args[0], &handle) ||
      !get_array(env, args[1], napi_float64_array, &offsets, &count) ||
      napi_get_value_double(env, args[2], &each) != napi_ok ||
      !get_array(env, args[3], napi_uint8_array, &target, &room)) {
    return wrong_type(env);
  }
  if (!to_size(each, count > 0 ? room / count : SIZE_MAX, &length)) return out_of_range(env);
  if (count == 0) length = 0;
  Transfer transfer = {
      .mapping = &handle->mapping, .offsets = offsets, .count = count, .length = length, .target = target};
  return run_transfer(env, &transfer);
}

static napi_value js_close(napi_env env, napi_callback_info info) {
  napi_value args[1];
  Handle *handle;
  if (!get_arguments(env, info, 1, args) || !get_handle(env, args[0], &handle)) return wrong_type(env);
  close_handle(handle);
  return NULL;
}

static napi_value js_prefer_large_pages(napi_env env, napi_callback_info info) {
  napi_value args[1];
  void *bytes;
  size_t length;
  if (!get_arguments(env, info, 1, args) || !get_array(env, args[0], napi_uint8_array, &bytes, &length)) {
    return wrong_type(env);
  }
  prefer_large_pages(bytes, length);
  return NULL;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor calls[] = {
      {.utf8name = "open", .method = js_open},
      {.utf8name = "copy", .method = js_copy},
      {.utf8name = "gather", .method = js_gather},
      {.utf8name = "close", .method = js_close},
      {.utf8name = "preferLargePages", .method = js_prefer_large_pages},
  };
  return napi_define_properties(env, exports, sizeof calls / sizeof *calls, calls) == napi_ok ? exports : NULL;
}
