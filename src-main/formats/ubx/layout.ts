/**
 * The layout of a u-blox log. A record is one frame of any of three protocols, which its first byte tells:
 *
 *     UBX     B5 62  class id  length(2)  payload  Fletcher sum(2)     u-blox's interface descriptions
 *     NMEA    $  address,field,field  *  XOR in hex(2)  CR LF          NMEA 0183
 *     RTCM 3  D3  length(2)  payload, which starts with a number  CRC(3)   RTCM 10403
 *
 * Each kind of message that the survey found has a table. One more table for each protocol takes any other kind.
 */
import { field } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import type { FormatReader } from '../known-format';
import { commonMessages, messageTables } from './messages';
import { messageName } from './names';
import {
  isSurveyedWhole,
  LONGEST_SENTENCE,
  NMEA_START,
  RTCM_CRC,
  RTCM_PREAMBLE,
  startsAsLog,
  surveyLog,
  UBX_SYNC,
} from './survey';

const NAV_PVT = 0x0107;

/** After a protocol's tables, this falls short of the payload's end only if none of them has taken the payload. */
const REACHED: Field = ['reached', 'calc', { value: '$at', hidden: true }];

/** What the fields of the usual sentences hold, by the address without its talker. */
const SENTENCE_FIELDS: Record<string, string | undefined> = {
  GGA: `time, latitude, N or S, longitude, E or W, fix quality, satellites, HDOP, altitude, its unit, geoid separation,
    its unit, age of corrections, station`,
  GLL: 'latitude, N or S, longitude, E or W, time, status, mode',
  GNS: `time, latitude, N or S, longitude, E or W, modes, satellites, HDOP, altitude, geoid separation,
    age of corrections, station, status`,
  GST: `time, RMS of ranges, major axis, minor axis, orientation, deviation of latitude, deviation of longitude,
    deviation of altitude`,
  RMC: `time, status, latitude, N or S, longitude, E or W, speed in knots, course, date, magnetic variation, E or W,
    mode, navigation status`,
  TXT: 'sentences, sentence number, kind, text',
  VTG: 'true course, T, magnetic course, M, speed in knots, N, speed in km/h, K, mode',
  ZDA: "time, day, month, year, zone's hours, zone's minutes",
};

export const read: FormatReader = ({ source, extension, reach }) => {
  const isNamed = extension === 'ubx';
  if (!isNamed && !startsAsLog(source)) return null;
  const { ubx, nmea, rtcm, framedBytes } = surveyLog(source, reach);
  if (isNamed ? framedBytes === 0 : ubx.size === 0) return null;
  // A message that comes rarely may have escaped the survey, so a large log gets a table for every common one.
  const unseen = isSurveyedWhole(source, reach) ? [] : commonMessages().filter(([message]) => !ubx.has(message));
  const messages = [...[...ubx].sort(([a], [b]) => rankOf(a).localeCompare(rankOf(b), 'en')), ...unseen];
  const ubxTables = messages.flatMap(([message, lengths]) => messageTables(message, [...lengths]));
  const isOneKind = ubx.size === 1 && nmea.size + rtcm.size === 0;
  const names = Object.fromEntries(messages.map(([message]) => [message, messageName(message)]));
  const protocols = { [UBX_SYNC]: 'UBX', [NMEA_START]: 'NMEA', [RTCM_PREAMBLE]: 'RTCM 3' };
  return {
    name: 'u-blox log',
    invalid: 'resync',
    ...(isOneKind && { main: ubxTables[0][0] }),
    record: [
      hidden('first', 'u8', 'first == 0xB5 || first == 0x24 || first == 0xD3'),
      ['ubx', ubxFrame(ubxTables), { if: 'first == 0xB5' }],
      ['nmea', nmeaSentence(nmea), { if: 'first == 0x24' }],
      ['rtcm', rtcmFrame(rtcm), { if: 'first == 0xD3' }],
      // These come last, so that only the table of all frames has them.
      ['offset', 'calc', { value: '$offset' }],
      ['protocol', 'calc', { value: 'first', enum: protocols }],
      field('ubx_message', 'calc', { value: 'ubx.message', enum: messages.length > 0 ? names : undefined }),
      ['nmea_address', 'calc', { value: 'nmea.text.address' }],
      ['rtcm_number', 'calc', { value: 'rtcm.number' }],
    ],
  };
};

/** The position comes first, as that is the table that a window opens with. */
function rankOf(message: number): string {
  return message === NAV_PVT ? '' : messageName(message);
}

function hidden(name: string, type: string, check?: string): Field {
  return field(name, type, { check, hidden: true });
}

function ubxFrame(tables: Descriptor): Descriptor {
  const other: Descriptor = [
    ['class_and_id', 'calc', { value: 'message', display: 'hex' }],
    ['payload', 'bytes[length]'],
  ];
  return [
    hidden('sync', 'u8', 'sync == 0x62'),
    hidden('message', 'u16be'),
    hidden('length', 'u16'),
    ...tables,
    REACHED,
    ['UBX-other', other, { if: 'reached < 6 + length', table: true }],
    hidden('checksum', 'u16', 'checksum == fletcher(2, $at)'),
  ];
}

function nmeaSentence(fieldCounts: Map<string, number>): Descriptor {
  const tables = [...fieldCounts.keys()].sort().map((address): Field => {
    const count = fieldCounts.get(address) as number;
    const meanings = SENTENCE_FIELDS[address.slice(2)]?.split(/,\s+/);
    // The last column takes all the rest, so that a longer sentence than any in the survey loses nothing.
    const fields = Array.from({ length: count }, (_, i) =>
      field(`field${i + 1}`, 'char[*]', { until: i < count - 1 ? ',' : undefined, note: meanings?.[i] }),
    );
    return [address, fields, { if: `address == '${address}'`, table: true }];
  });
  const other: Descriptor = [
    ['sentence', 'calc', { value: 'address' }],
    ['fields', 'calc', { value: 'rest' }],
  ];
  const text: Descriptor = [
    ['address', 'char[*]', { until: ',', hidden: true }],
    ...tables,
    hidden('rest', 'char[*]'),
    ['NMEA-other', other, { if: "rest != ''", table: true }],
  ];
  return [
    // A sentence that was cut off ends where the next frame starts, and then fails its checksum.
    ['text', text, { until: '*$\n\xb5', size: LONGEST_SENTENCE }],
    hidden('checksum', 'hex[2]', 'checksum == xor(1, $at - 1)'),
    hidden('line_end', 'u8', 'line_end == 13 || line_end == 10'),
    ['line_feed', 'u8', { if: 'line_end == 13', check: 'line_feed == 10', hidden: true }],
  ];
}

function rtcmFrame(numbers: Set<number>): Descriptor {
  const payload: Field = ['payload', 'bytes[length]'];
  // The number is part of the payload, so each table goes back to just after the length.
  const tables = [...numbers]
    .sort((a, b) => a - b)
    .map((number): Field => [String(number), [payload], { at: 2, if: `number == ${number}`, table: true }]);
  const other: Descriptor = [['message', 'calc', { value: 'number' }], payload];
  return [
    hidden('length', 'u16be', 'length < 1024'),
    ['number', 'u16be:12', { if: 'length >= 2', hidden: true }],
    ...tables,
    REACHED,
    ['RTCM-other', other, { at: 2, if: 'reached < 3 + length', table: true }],
    ['checksum', 'u24be', { at: '2 + length', check: `checksum == crc('${RTCM_CRC}', 0, $at)`, hidden: true }],
  ];
}
