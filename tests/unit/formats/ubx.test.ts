import { expect, test } from 'vitest';
import { commonMessages } from '../../../src-main/formats/ubx/messages';
import { messageName } from '../../../src-main/formats/ubx/names';
import { seeded } from '../../support/random';
import { hex, readTable } from '../../support/read';
import { be, fuzz, join, layoutOf, le, open, placed, tablesOf, zeros } from './files';

function ubx(message, payload) {
  const body = join(be('u16', message), le('u16', join(payload).length), payload);
  let a = 0;
  let b = 0;
  for (const byte of body) b += a += byte;
  return join('\xb5\x62', body, le('u8', a, b));
}

function nmea(text) {
  const checksum = join(text).reduce((sum, byte) => sum ^ byte);
  return `$${text}*${checksum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** The example of message 1005 in the RTCM standard. */
const RTCM = hex('d3 00 13 3e d7 d3 02 02 98 0e de ef 34 b4 bd 62 ac 09 41 98 6f 33 36 0b 98');
const POSITION = ubx(0x0102, le('u32 i32', 1000, -22_402_964, 534_506_691, 75_699, 27_215, 6298, 8101));
const POSITION_ROW = '1000,-2.2402964,53.4506691,75699,27215,6298,8101';
const satellite = (id) => le('u8 u8 u8 i8 i16 i16 u32', 2, id, 40, -5, 300, -15, 0x1f);
const SATELLITES = ubx(0x0135, [le('u32 u8 u8 u16', 2000, 1, 2, 0), satellite(7), satellite(9)]);
const GSV = [nmea('GPGSV,2,1,,07'), nmea('GPGSV,2,2')];
const mixed = join(GSV[0], POSITION, RTCM, SATELLITES, GSV[1], ubx(0x0608, 'ab'), ubx(0x030f, 'c'), POSITION);

test('UBX, NMEA and RTCM 3 are all tables, and repeating blocks are tables of their own', () => {
  const { records, ...tables } = tablesOf(mixed);
  expect(tables).toEqual({
    'NAV-POSLLH': [POSITION_ROW, POSITION_ROW],
    'NAV-SAT': ['2000,1,2,0'],
    'NAV-SAT.satellites': [7, 9].map((id) => `2000,1,2,0,Galileo,${id},40,-5,300,-1.5,0x0000001F`),
    'CFG-RATE': ['6162'],
    'UBX-03-0F': ['63'],
    GPGSV: ['2,1,,07', '2,2,,'],
    1005: [RTCM.subarray(3, -3).toString('hex')],
  });
  expect(records.slice(0, 3)).toEqual(['0,NMEA,,GPGSV,', '19,UBX,NAV-POSLLH,,', '55,RTCM 3,,,1005']);
  expect(open(mixed, 'file', { table: 'GPGSV' }).notes).toEqual([]);
});

test('reading goes on after a cut start, damage and a cut sentence, and a cut end keeps the rows before it', () => {
  const parts = [
    POSITION.subarray(9),
    mixed,
    Buffer.from(POSITION).fill(9, 8, 9),
    '$GPGSV,2,',
    POSITION,
    RTCM.subarray(0, -1),
  ];
  const tables = tablesOf(join(parts));
  expect(tables['NAV-POSLLH']).toHaveLength(3);
  expect(tables.skipped.map((row) => row.split(',')[1])).toEqual(['27', '45', '24']);
});

/** The lengths that u-blox gives: the fixed part, and the repeating block if there is one. */
const LENGTHS = `ACK-ACK 2, ACK-NAK 2, ESF-ALG 16, ESF-INS 36, ESF-MEAS 8 4, ESF-RAW 4 8, ESF-STATUS 16 4, HNR-ATT 32,
  HNR-INS 36, HNR-PVT 72, MON-COMMS 8 40, MON-GNSS 8, MON-HW 60, MON-HW2 28, MON-HW3 22 6, MON-IO 0 20, MON-MSGPP 120,
  MON-RF 4 24, MON-RXBUF 24, MON-RXR 1, MON-SPAN 4 272, MON-SYS 24, MON-TXBUF 28, MON-VER 40 30, NAV-ATT 32,
  NAV-CLOCK 20, NAV-COV 64, NAV-DGPS 16 12, NAV-DOP 18, NAV-EELL 16, NAV-EOE 4, NAV-GEOFENCE 8 2, NAV-HPPOSECEF 28,
  NAV-HPPOSLLH 36, NAV-ODO 20, NAV-ORB 8 6, NAV-POSECEF 20, NAV-POSLLH 28, NAV-PVAT 116, NAV-PVT 92, NAV-RELPOSNED 64,
  NAV-SAT 8 12, NAV-SBAS 12 12, NAV-SIG 8 16, NAV-SOL 52, NAV-STATUS 16, NAV-SVIN 40, NAV-SVINFO 8 12, NAV-TIMEBDS 20,
  NAV-TIMEGAL 20, NAV-TIMEGLO 20, NAV-TIMEGPS 16, NAV-TIMELS 24, NAV-TIMEQZSS 20, NAV-TIMEUTC 20, NAV-VELECEF 20,
  NAV-VELNED 36, RXM-COR 12, RXM-MEASX 44 24, RXM-RAW 8 24, RXM-RAWX 16 32, RXM-RTCM 8, RXM-SFRB 2 4, RXM-SFRBX 8 4,
  RXM-SPARTN 8, RXM-SVSI 8 6, TIM-SVIN 28, TIM-TM2 28, TIM-TOS 56, TIM-TP 16, TIM-VRFY 20`;

test('every common message is read by field at the length that u-blox gives it', () => {
  const lengths = new Map(LENGTHS.split(/,\s+/).map((entry) => [entry.split(' ')[0], entry.split(' ').slice(1)]));
  const messages = commonMessages()
    .map(([message]) => [message, messageName(message)])
    .filter(([, name]) => !name.startsWith('INF'));
  expect(messages.map(([, name]) => name).sort()).toEqual([...lengths.keys()].sort());
  // Every byte is 1, so every count asks for one block.
  const sizeOf = (name) => lengths.get(name).reduce((sum, part) => sum + Number(part), 0);
  const file = join(messages.map(([message, name]) => ubx(message, Buffer.alloc(sizeOf(name), 1))));
  const tables = Object.entries(tablesOf(file));
  expect(JSON.stringify(layoutOf(file)).match(/"payload"/g)).toHaveLength(2); // Those of UBX-other and RTCM-other.
  for (const [name, parts] of lengths) {
    const own = tables.filter(([table]) => table.split('.')[0] === name);
    expect(
      own.map(([, rows]) => rows.length),
      name,
    ).toEqual(parts.map(() => 1));
  }
});

test('an older form is read by field, and a poll is kept as bytes', () => {
  const older = ubx(0x0107, placed(84, { 76: le('u16', 135) }));
  const { names, records } = open(join(older, ubx(0x0107, '')), 'file', { table: 'NAV-PVT' });
  expect(records).toMatchObject([{ pDOP: '1.35' }]);
  expect(names).not.toContain('headVeh');
  expect(tablesOf(join(older, ubx(0x0107, '')))['NAV-PVT_bytes']).toEqual(['']);
});

test("ESF-MEAS's calibrated time is not taken for a measurement", () => {
  const file = ubx(0x1002, le('u32 u16 u16 u24 u8 u32', 5, 0x0808, 0, 77, 11, 123));
  expect(open(file).records).toMatchObject([{ calibTtag: '123' }]);
  expect(open(file, 'file', { table: 'ESF-MEAS.data' }).records).toMatchObject([{ dataField: '77', dataType: '11' }]);
});

test('a message that comes once in a large log has a table: any if all is read, and a common one if not', () => {
  const bulk = Array(600).fill(ubx(0x030f, zeros(4000)));
  const file = join(bulk, ubx(0x0400, 'overflow'), ubx(0x7701, 'ab'), bulk);
  expect(open(file, 'file', { table: 'INF-ERROR', reach: 2 ** 20 }).lines).toEqual(['overflow']);
  expect(open(file, 'file', { table: 'UBX-other', reach: 2 ** 20 }).lines).toEqual(['0x7701,6162']);
  expect(open(file, 'file', { table: 'UBX-77-01' }).lines).toEqual(['6162']);
});

test("a layout that was saved from one log keeps another's messages in the tables for other kinds", () => {
  const rowsOf = (main) => readTable(join(RTCM, ubx(0x0608, 'ab'), GSV[1]), { ...layoutOf(POSITION), main }).rows;
  expect(rowsOf('UBX-other')).toEqual([['0x608', '6162']]);
  expect(rowsOf('NMEA-other')).toEqual([['GPGSV', '2,2']]);
  expect(rowsOf('RTCM-other')).toMatchObject([['1005', expect.stringMatching(/^3ed7/)]]);
});

test('text of NMEA alone, and a file that only holds a few frames, are no log unless they are named so', () => {
  for (const file of [join(GSV), join(POSITION, POSITION, seeded(1).bytes(5000))]) {
    expect(layoutOf(file)).toBeNull();
    expect(layoutOf(file, 'a.ubx')).not.toBeNull();
  }
  expect(layoutOf(join('\xb5\x62\x01\x07\xff\x20'.repeat(100_000)), 'a.ubx')).toBeNull();
});

test("a base station's empty frame, and a sentence that ends in a lone line feed, are no damage", () => {
  const file = join(POSITION, hex('d3 00 00 47 ea 4b'), GSV[1].replace('\r', ''), RTCM);
  expect(open(file, 'file', { table: 'GPGSV' })).toMatchObject({ lines: ['2,2'], notes: [] });
});

test('a damaged log gives tables or a message', () => fuzz([mixed], 'a.ubx'));
