/** What to tell the user about a file that does not look like plain records. */
import { grouped } from '../../messages/wording';
import type { Source } from '../../source/source';
import { readText } from '../block';
import { eachColumn, EVEN_BITS } from './columns';
import { isPrintable } from './letters';
import { LARGEST_RECORD } from './period';
import { lengthOf, type Stretch } from './sample';

const PACKERS = Object.entries({
  gzip: '\x1f\x8b\x08',
  zip: 'PK\x03\x04',
  Zstandard: '\x28\xb5\x2f\xfd',
  xz: '\xfd7zXZ\0',
  bzip2: 'BZh',
  LZ4: '\x04\x22\x4d\x18',
  '7-Zip': '7z\xbc\xaf\x27\x1c',
});

export const DOUBTFUL = 'No part of the record keeps to a pattern throughout. The records may vary in length.';

export function packedRemark(source: Source): string | null {
  const head = readText(source, 0, 8);
  const packer = PACKERS.find(([, signature]) => head.startsWith(signature));
  return packer ? `This file looks compressed with ${packer[0]}. Unpack it first.` : null;
}

export function isText(stretches: Stretch[]): boolean {
  let printable = 0;
  for (const { bytes } of stretches) {
    for (const byte of bytes) {
      if (isPrintable(byte)) printable++;
      else if (byte < 0x80) return false;
    }
  }
  return printable > 0.8 * lengthOf(stretches);
}

export function noPeriodRemark(stretches: Stretch[]): string {
  if (isText(stretches)) return 'This file looks like text, not like records of one size.';
  let bits = 0;
  eachColumn(stretches, 1, (values) => (bits = values.bits(EVEN_BITS)));
  if (bits > 7.9 && lengthOf(stretches) >= 512)
    return 'This file looks compressed or encrypted: its bytes are as good as random.';
  return `Nothing repeats at a fixed distance of 2 to ${grouped(LARGEST_RECORD)} bytes. The records may vary in length, or be too few to tell.`;
}
