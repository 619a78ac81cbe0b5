/** A list of numbers that only grows. It is plain data, and threads share its memory. */
export interface SharedList {
  chunks: Float64Array[];
  length: number;
}

const CHUNK = 65_536;

export const EMPTY_LIST: SharedList = { chunks: [], length: 0 };

export function itemAt({ chunks }: SharedList, index: number): number {
  return chunks[Math.floor(index / CHUNK)][index % CHUNK];
}

/** The earlier list stays as it was, as long as nothing else is appended to it. */
export function appended(list: SharedList, items: Float64Array): SharedList {
  const chunks = [...list.chunks];
  for (let done = 0; done < items.length;) {
    const at = list.length + done;
    const part = items.subarray(done, done + CHUNK - (at % CHUNK));
    (chunks[Math.floor(at / CHUNK)] ??= newChunk()).set(part, at % CHUNK);
    done += part.length;
  }
  return { chunks, length: list.length + items.length };
}

/** The first items of a list. Appending to them leaves the longer list as it was. */
export function shortened(list: SharedList, length: number): SharedList {
  if (length === list.length) return list;
  const whole = Math.floor(length / CHUNK);
  const last = newChunk();
  last.set(list.chunks[whole]);
  return { chunks: [...list.chunks.slice(0, whole), last], length };
}

function newChunk(): Float64Array {
  // Most web pages have no shared memory, and the library has no threads to share it with.
  return new Float64Array(new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(CHUNK * 8));
}
