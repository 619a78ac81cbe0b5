import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/scratch';

export function scratchFile(content: Uint8Array | string, name = 'data.bin') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Bytes with no zero among them and no short period, so that a wrong or a blank byte shows. */
export function pattern(length: number) {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) bytes[i] = 1 + ((i * 7 + (i >> 8) + (i >> 16)) % 251);
  return bytes;
}
