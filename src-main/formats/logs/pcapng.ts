/**
 * The IETF's PCAP Now Generic capture file format (draft-ietf-opsawg-pcapng). A block is a type, a length, a body and the
 * length again. Each interface block says how the times of that interface's packets are counted.
 */
import { field, padding } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import { Block } from '../block';
import { anyOf, Fingerprints, Window } from '../definitions';
import { notRead, type Candidate, type FormatLayout } from '../known-format';
import { LINK_TYPES } from '../link-types';

const INTERFACE = 1;
const OLD_PACKET = 2;
const SIMPLE_PACKET = 3;
const STATISTICS = 5;
const PACKET = 6;
const SECTION = 0x0a0d0d0a;
const RESOLUTION_OPTION = 9;
const OFFSET_OPTION = 14;
/** The options of an interface are looked at this far. */
const LONGEST_INTERFACE = 65_536;
/** Wireshark's own limit for a block is the same order of size. */
const LONGEST_BLOCK = 2 ** 26;
const MOST_CLOCKS = 200;

const BLOCK_NAMES = {
  [SECTION]: 'section',
  [INTERFACE]: 'interface',
  [OLD_PACKET]: 'obsolete packet',
  [SIMPLE_PACKET]: 'simple packet',
  4: 'name resolution',
  [STATISTICS]: 'statistics',
  [PACKET]: 'packet',
  10: 'decryption secrets',
};

/** How an interface counts time: in units of 10^-digits or 2^-digits seconds, from `offset` seconds after 1970. */
interface Clock {
  isBinary: boolean;
  digits: number;
  offset: bigint;
}

/** Finds the clock of each interface, in the order of the file, by the same rules as the layout. */
function survey({ source, reach }: Candidate, little: boolean, fingerprints: Fingerprints): Clock[] {
  const window = new Window(source);
  const word = (offset: number): number => window.view.getUint32(window.at(offset, 4), little);
  const clocks: Clock[] = [];
  for (let offset = 0; offset < reach && offset + 12 <= source.size;) {
    const type = word(offset);
    const length = word(offset + 4);
    const isBlock = length >= 12 && length % 4 === 0 && length <= LONGEST_BLOCK && offset + length <= source.size;
    if (!isBlock || word(offset + length - 4) !== length) {
      offset++;
      continue;
    }
    if (type === INTERFACE && length >= 20 && length <= LONGEST_INTERFACE) {
      const at = window.at(offset, length);
      clocks.push(clockOf(window.view, at + 16, at + length - 4, little));
      fingerprints.add(window, at + 8, at + length, clocks.length);
    }
    offset += length;
  }
  return clocks;
}

function clockOf(view: DataView, start: number, end: number, little: boolean): Clock {
  const clock = { isBinary: false, digits: 6, offset: 0n };
  for (let at = start; at + 4 <= end;) {
    const code = view.getUint16(at, little);
    const length = view.getUint16(at + 2, little);
    if (code === 0 || at + 4 + length > end) break;
    if (code === RESOLUTION_OPTION && length === 1) {
      clock.isBinary = view.getUint8(at + 4) >= 0x80;
      clock.digits = view.getUint8(at + 4) & 0x7f;
    }
    if (code === OFFSET_OPTION && length === 8) clock.offset = view.getBigInt64(at + 4, little);
    at += 4 + Math.ceil(length / 4) * 4;
  }
  return clock;
}

/**
 * The time of a packet, with the digits of the finest clock, as far as picoseconds. A binary clock counts as one of
 * nanoseconds. Gives also whether the interfaces' clocks differ.
 */
function timeOf(clocks: Clock[]): { time: Field; differ: boolean } {
  const finest = clocks.reduce((most, { isBinary, digits }) => Math.max(most, isBinary ? 9 : digits), 6);
  const places = Math.min(12, Math.ceil(finest / 3) * 3);
  const ticks = '(timestamp_high * 0x100000000 + timestamp_low)';
  const valueOf = ({ isBinary, digits, offset }: Clock): string => {
    const factor = 10n ** BigInt(isBinary ? places : Math.abs(places - digits));
    const scaled = isBinary
      ? `(${ticks} * ${factor} >> ${digits})`
      : factor === 1n
        ? ticks
        : `${ticks} ${digits < places ? '*' : '/'} ${factor}`;
    return offset === 0n ? scaled : `${scaled} + ${offset * 10n ** BigInt(places)}`;
  };
  const byValue = new Map<string, string[]>();
  clocks.forEach((clock, number) => {
    const conditions = byValue.get(valueOf(clock)) ?? [];
    byValue.set(valueOf(clock), [...conditions, `section_base + interface == ${number}`]);
  });
  if (byValue.size > MOST_CLOCKS)
    throw notRead(`a capture with more than ${MOST_CLOCKS} kinds of clock`, 'Split it with editcap.');
  const [[usual] = [ticks], ...others] = byValue;
  const known = others.map(([value, conditions]) => `${anyOf(conditions)} ? ${value} : `).join('') + usual;
  // A packet of an interface that has not been described has no time, and a division by zero has no value.
  const value = `section_base + interface < interfaces_seen ? (${known}) : 1 / 0`;
  const time = field('time', 'calc', {
    value,
    time: places === 6 ? 'unix-us' : 'unix-ns',
    scale: places === 12 ? 0.001 : undefined,
  });
  return { time, differ: byValue.size > 1 };
}

/** Makes the field that shows a block's options as one cell. */
function options(names: Record<number, string>, texts: number[]): Field {
  const isText = anyOf([1, ...texts].map((code) => `code == ${code}`));
  const option: Descriptor = [
    ['code', 'u16', { enum: { 0: 'end', 1: 'comment', ...names } }],
    ['size', 'u16', { hidden: true }],
    ['text', 'char[size]', { if: isText }],
    ['bytes', 'bytes[size]', { if: `!(${isText})` }],
    padding('-size & 3'),
  ];
  return ['options', option, { count: '*' }];
}

export function read(file: Candidate): FormatLayout {
  const endian = file.head[8] === '\x1a' ? 'big' : 'little';
  const version = new Block(file.source, 'pcapng', 0, 16, endian).u16(12);
  if (version !== 1) throw notRead(`a pcapng capture of version ${version}`, 'It reads version 1.');
  const fingerprints = new Fingerprints('pcapng');
  const { time, differ } = timeOf(survey(file, endian === 'little', fingerprints));
  const block = (name: string, types: number[], fields: Descriptor): Field =>
    field(name, fields, { if: anyOf(types.map((type) => `block_type == ${type}`)), table: true });
  const isTimed = `block_type != ${SIMPLE_PACKET}`;
  const isRead = [SECTION, INTERFACE, OLD_PACKET, SIMPLE_PACKET, STATISTICS, PACKET];
  const body: Descriptor = [
    block(
      'packets',
      [PACKET, OLD_PACKET, SIMPLE_PACKET],
      [
        ['wide_interface', 'u32', { if: `block_type == ${PACKET}`, hidden: true }],
        ['old', [['interface', 'u16'], padding(2)], { if: `block_type == ${OLD_PACKET}`, hidden: true }],
        ['interface', 'calc', { value: `block_type == ${PACKET} ? wide_interface : ${isTimed} ? old.interface : 0` }],
        ['timestamp_high', 'u32', { if: isTimed }],
        ['timestamp_low', 'u32', { if: isTimed }],
        time,
        ['stored', 'u32', { if: isTimed, hidden: true }],
        ['wire_length', 'u32', { hidden: true }],
        [
          'captured',
          'calc',
          {
            value: `${isTimed} ? stored : wire_length < block_length - 16 ? wire_length : block_length - 16`,
            unit: 'bytes',
          },
        ],
        ['length', 'calc', { value: 'wire_length', unit: 'bytes', note: 'On the wire' }],
        ['packet', 'bytes[captured]'],
        padding('-captured & 3'),
        options({ 2: 'flags', 3: 'hash', 4: 'dropped', 5: 'packet id', 6: 'queue', 7: 'verdict' }, []),
      ],
    ),
    block(
      'interfaces',
      [INTERFACE],
      [
        ['interface', 'calc', { value: 'interfaces_seen - section_base - 1' }],
        ['link_type', 'u16', { enum: LINK_TYPES }],
        padding(2),
        ['snap_length', 'u32', { unit: 'bytes' }],
        options(
          {
            2: 'name',
            3: 'description',
            6: 'MAC',
            8: 'speed',
            9: 'resolution',
            11: 'filter',
            12: 'system',
            14: 'time offset',
            15: 'hardware',
          },
          [2, 3, 12, 15],
        ),
      ],
    ),
    block(
      'statistics',
      [STATISTICS],
      [
        ['interface', 'u32'],
        ['timestamp_high', 'u32'],
        ['timestamp_low', 'u32'],
        time,
        options(
          {
            2: 'start',
            3: 'end time',
            4: 'received',
            5: 'dropped',
            6: 'accepted',
            7: 'dropped by system',
            8: 'delivered',
          },
          [],
        ),
      ],
    ),
    block(
      'sections',
      [SECTION],
      [
        ['magic', 'u32', { hidden: true }],
        ['major_version', 'u16'],
        ['minor_version', 'u16'],
        ['section_length', 'i64'],
        options({ 2: 'hardware', 3: 'system', 4: 'application' }, [2, 3, 4]),
      ],
    ),
    field(
      'other_blocks',
      [
        ['type', 'calc', { value: 'block_type', enum: BLOCK_NAMES }],
        ['body', 'bytes[*]'],
      ],
      {
        if: isRead.map((type) => `block_type != ${type}`).join(' && '),
        table: true,
      },
    ),
  ];
  return {
    name: 'Packet capture',
    endian,
    invalid: 'resync',
    main: 'packets',
    record: [
      ['block_type', 'u32', { hidden: true }],
      [
        'block_length',
        'u32',
        { hidden: true, check: `block_length >= 12 && block_length <= ${LONGEST_BLOCK} && block_length % 4 == 0` },
      ],
      // Each section numbers its interfaces from 0.
      [
        'interfaces_seen',
        'calc',
        { value: `previous(interfaces_seen, 0) + (block_type == ${INTERFACE})`, hidden: true },
      ],
      [
        'section_base',
        'calc',
        { value: `block_type == ${SECTION} ? interfaces_seen : previous(section_base, 0)`, hidden: true },
      ],
      ['body', body, { size: 'block_length - 12' }],
      ['end_length', 'u32', { hidden: true, check: 'end_length == block_length' }],
      fingerprints.guard(`block_type == ${INTERFACE}`, '8', differ ? 'interfaces_seen' : undefined),
      ['block', 'calc', { value: 'block_type', enum: BLOCK_NAMES }],
    ],
  };
}
