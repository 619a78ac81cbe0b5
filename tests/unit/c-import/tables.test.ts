/** Tags, messages and blocks become tables. The bytes are written out by hand from the structs. */
import { expect, test } from 'vitest';
import type { CSettings } from '../../../src-main/c-import/settings';
import { hex, readTable } from '../../support/read';
import { faultIn, layoutIn, readText } from './projects';

function tablesOf(text: string, settings: CSettings, bytes: string) {
  const layout = layoutIn(readText(text, { abi: 'arm32', ...settings }));
  return (table?: string) => {
    const { names, rows } = readTable(hex(bytes), layout, { table });
    return [names, ...rows].map((row) => row.join()).join(' ');
  };
}

const UNION = `
  #define FC_LOG_SENSOR 'A'
  #define FC_LOG_GPS_LAT 'N'
  #define FC_LOG_TEMP_VOLT 'T'
  #define FC_LOG_SIZE 12
  struct entry { char type; uint16_t tick;
    union { struct { int16_t x, y; } sensor; int32_t gps_latitude; struct { uint8_t c, v; } temp_volt; } u;
    uint8_t sum; };`;
const UNION_BYTES =
  '41 00 0100 0200feff 09000000  4e 00 0200 05000000 08000000  7a 00 0300 ffffffff 07000000  41 00 0400 03000400 06000000';

test('a tag and a union, with pairs from the names', () => {
  const { offers } = readText(UNION);
  expect(offers.map(({ flags }) => flags)).toEqual(['--tag type']);
  const table = tablesOf(UNION, offers[0].change, UNION_BYTES);
  expect(table('sensor')).toBe('type,tick,sum,x,y FC_LOG_SENSOR,1,9,2,-2 FC_LOG_SENSOR,4,6,3,4');
  expect(table('gps_latitude')).toBe('type,tick,sum,gps_latitude FC_LOG_GPS_LAT,2,8,5');
  expect(table('records')).toContain(' 122,3,7 ');
  expect(readText(UNION, { tag: 'type' }).notes.join()).toContain(
    'FC_LOG_SENSOR=sensor, FC_LOG_GPS_LAT=gps_latitude and',
  );
});

test("the user's pairs take the place of the proposal", () => {
  const table = tablesOf(UNION, { tag: 'type', message: ["'z'=temp_volt", '0x4e=temp_volt'] }, UNION_BYTES);
  expect(table()).toBe('type,tick,sum,c,v 78,2,8,5,0 122,3,7,255,255');
});

test('a tag inside a header member, and a union of which only the member in use was written', () => {
  const text = `enum class Kind : uint8_t { kImu = 1, kBaroData };
    struct Head { Kind kind; uint8_t seq; };
    struct Rec { Head header; union { struct { int16_t a, b; } imu; uint8_t baro; }; };`;
  const table = tablesOf(
    text,
    { struct: 'Rec', tag: 'header.kind', messageSize: 'own' },
    '0201 07  0102 03000400  0203 08',
  );
  expect(table('baro')).toBe('header.kind,header.seq,baro kBaroData,1,7 kBaroData,3,8');
  expect(table('imu')).toBe('header.kind,header.seq,a,b kImu,2,3,4');
});

test('a record that is itself a union', () => {
  const text = `enum { EV_KEY, EV_MOVE };
    union event { uint8_t type; struct { uint8_t t, code; } key; struct { uint8_t t, x, y; } move; };`;
  expect(tablesOf(text, { tag: 'type' }, '000500 010203')('move')).toBe('type,t,x,y EV_MOVE,1,2,3');
});

test('a struct for each message, with marks that keep reading in step past one that has no pair', () => {
  const text = `
    #define START uint8_t head1, head2, msgid
    #define HEAD_BYTE1 0xA3
    #define HEAD_BYTE2 0x95
    #pragma pack(1)
    struct log_Mode { START; uint8_t mode; };
    struct log_RCIN { START; uint16_t a; };
    struct log_RCIN2 { START; uint16_t b; };
    struct log_Boot { START; };
    enum { LOG_MODE_MSG = 1, LOG_RCIN_MSG, LOG_RCIN2_MSG, LOG_BOOT_MSG, LOG_OTHER_MSG };`;
  const reading = readText(text, {}, 23);
  expect(reading.offers.map(({ flags }) => flags)).toEqual(['--tag msgid']);
  const table = tablesOf(text, { tag: 'msgid' }, 'a39504  a39501 07  a39505 00000109  a39503 0201  a39501 08');
  expect(table('log_Mode')).toBe('head1,head2,msgid,mode 163,149,LOG_MODE_MSG,7 163,149,LOG_MODE_MSG,8');
  expect(table('log_RCIN2')).toBe('head1,head2,msgid,b 163,149,LOG_RCIN2_MSG,258');
  expect(table('skipped')).toMatch(/^offset,length,reason 7,7,/);
});

test('messages that state their own tag and size', () => {
  const text = `enum class Type : uint8_t { Text = 'L', Drop = 'O' };
    #pragma pack(1)
    struct line_s { uint16_t size; uint8_t type = static_cast<uint8_t>(Type::Text); char text[255]; };
    struct gap_s { uint16_t size; uint8_t type = uint8_t(Type::Drop); uint16_t ms; };`;
  const table = tablesOf(
    text,
    { tag: 'type', messageSize: 'size + 3' },
    '02004c 6869  01005a ff  02004f 0a00  01004c 78',
  );
  expect(table('line_s')).toBe('size,type,text 2,Text,hi 1,Text,x');
  expect(table('gap_s')).toBe('size,type,ms 2,Drop,10');
});

test('a header that a payload follows, which may end in a flexible array', () => {
  const text = `enum { REC_GPS = 1, REC_NOTE }; struct rec_header { uint8_t type, length; };
    struct gps_t { int16_t lat; }; struct note_t { uint8_t level; char text[]; };`;
  const settings = { struct: 'rec_header', tag: 'type' };
  expect(faultIn(readText(text, settings))).toContain('--message-size');
  const table = tablesOf(text, { ...settings, messageSize: 'length + 2' }, '0203 016f6b  0102 ffff');
  expect(table('note_t')).toBe('type,length,level,text REC_NOTE,3,1,ok');
  expect(table('gps_t')).toBe('type,length,lat REC_GPS,2,-1');
});

test('a payload that is kept as bytes', () => {
  const text = 'struct rec { uint8_t id; uint8_t payload[3]; }; struct a { uint8_t x; }; struct big { int x; };';
  expect(tablesOf(text, { struct: 'rec', tag: 'id', message: ['1=a'] }, '0105ffff 0206ffff 0107ffff')()).toBe(
    'id,x 1,5 1,7',
  );
  expect(faultIn(readText(text, { struct: 'rec', tag: 'id', message: ['1=big'] }))).toContain(
    'does not fit in the 3 bytes',
  );
});

const BLOCK = `struct data_t { uint8_t t; int8_t v; }; const uint16_t DIM = (12 - 3) / sizeof(data_t) - 1;
  struct block_t { uint16_t count; data_t data[DIM]; uint8_t crc; uint8_t fill[3]; };`;

test("a block's array, of which only the counted elements are rows", () => {
  const { offers } = readText(BLOCK.replace('fill[3]', 'fill[1]'));
  expect(offers.map(({ flags }) => flags)).toEqual(['--array data --array-count count']);
  const bytes = '0200 01ff 02fe 7e7e 09 000000  ffff ffffffffffff ff ffffff  0100 0303 7e7e 7e7e 08 000000';
  expect(tablesOf(BLOCK, offers[0].change, bytes)()).toBe('count,crc,t,v 2,9,1,-1 2,9,2,-2 1,8,3,3');
  expect(tablesOf(BLOCK, { array: 'data' }, bytes.slice(0, 29))()).toBe('count,crc,t,v 2,9,1,-1 2,9,2,-2 2,9,126,126');
});

test('an array of numbers, and a flexible one', () => {
  const text = 'struct block { uint16_t n; int16_t v[]; };';
  expect(tablesOf(text, { array: 'v', arrayCount: 'n' }, '0200 0100 0200  0000  0100 ffff')()).toBe('n,v 2,1 2,2 1,-1');
});

test.each([
  [{ tag: 'tyep' }, 'Did you mean "type"?'],
  [{ tag: 'type', message: ['sensor'] }, 'is not a pair'],
  [{ tag: 'type', message: ['1=sensr'] }, 'Did you mean "sensor"?'],
  [{ tag: 'type', message: ['A=sensor'] }, "as in 'A'"],
  [{ tag: 'type', message: ['300=sensor'] }, 'cannot be 300'],
  [{ tag: 'type', message: ['1=sensor', '1=temp_volt'] }, 'paired twice'],
  [{ tag: 'type', messageSize: 'own' }, 'no shared field follows'],
  [{ tag: 'type', message: [] }, 'has a struct yet'],
  [{ array: 'u' }, 'no array named "u"'],
])('%j is refused', (settings, cause) => {
  expect(faultIn(readText(UNION, settings))).toContain(cause);
});
