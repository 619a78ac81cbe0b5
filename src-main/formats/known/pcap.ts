/** Packet captures: the IETF's PCAP Capture File Format (draft-ietf-opsawg-pcap), and Kuznetzov's longer records. */
import { padding } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { Block } from '../block';
import { fieldsOf } from '../fields';
import { notRead, type KnownFormat } from '../known-format';

const MICROSECONDS = 0xa1b2c3d4;
const NANOSECONDS = 0xa1b23c4d;
const KUZNETZOV = 0xa1b2cd34;

const LINK_TYPES = {
  0: 'BSD loopback',
  1: 'Ethernet',
  9: 'PPP',
  101: 'raw IP',
  105: 'IEEE 802.11',
  113: 'Linux cooked',
  127: 'radiotap',
  195: 'IEEE 802.15.4',
  220: 'Linux USB',
  227: 'SocketCAN',
  228: 'IPv4',
  229: 'IPv6',
  249: 'USBPcap',
  251: 'Bluetooth LE',
  276: 'Linux cooked v2',
};

const INTERFACE: Descriptor = [
  ['interface', 'u32'],
  ['protocol', 'u16', { display: 'hex' }],
  ['packet_type', 'u8'],
  padding(1),
];

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, head }) {
    if (head.startsWith('\n\r\r\n') && ['\x1a\x2b\x3c\x4d', '\x4d\x3c\x2b\x1a'].includes(head.slice(8, 12))) {
      throw notRead('a pcapng capture', 'Convert it to pcap, as "editcap -F pcap" does.');
    }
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
