/** Packet captures: the IETF's PCAP Capture File Format (draft-ietf-opsawg-pcap), and Kuznetzov's longer records. */
import { padding } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { Block } from '../block';
import { fieldsOf } from '../fields';
import { notRead, type KnownFormat } from '../known-format';
import { LINK_TYPES } from '../link-types';

const MICROSECONDS = 0xa1b2c3d4;
const NANOSECONDS = 0xa1b23c4d;
const KUZNETZOV = 0xa1b2cd34;

const INTERFACE: Descriptor = [
  ['interface', 'u32'],
  ['protocol', 'u16', { display: 'hex' }],
  ['packet_type', 'u8'],
  padding(1),
];

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, head }) {
    if (source.size < 4) return null;
    const endian = head.startsWith('\xa1') ? 'big' : 'little';
    const magic = new Block(source, 'pcap', 0, 4, endian).u32(0);
    if (![MICROSECONDS, NANOSECONDS, KUZNETZOV].includes(magic)) return null;
    const version = new Block(source, 'pcap', 0, 24, endian).u16(4);
    if (version !== 2) throw notRead(`a pcap capture of version ${version}`, 'It reads version 2.');
    const [fraction, perSecond, time] =
      magic === NANOSECONDS ? (['nanoseconds', 1e9, 'unix-ns'] as const) : (['microseconds', 1e6, 'unix-us'] as const);
    return {
      name: 'Packet capture',
      endian,
      header: [
        ['magic', 'u32', { display: 'hex' }],
        ...fieldsOf('u16', 'major_version minor_version'),
        padding(8),
        ['snap_length', 'u32', { unit: 'bytes' }],
        ['link_type', 'u32', { enum: LINK_TYPES }],
      ],
      record: [
        ['seconds', 'u32'],
        [fraction, 'u32'],
        ['time', 'calc', { value: `seconds * ${perSecond} + ${fraction}`, time }],
        ['captured', 'u32', { unit: 'bytes' }],
        ['length', 'u32', { unit: 'bytes', note: 'On the wire' }],
        ...(magic === KUZNETZOV ? INTERFACE : []),
        ['packet', 'bytes[captured]'],
      ],
    };
  },
};
