import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { crc32, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type PackingKind, packingOfHead } from '../../../src-main/source/packed/signatures';
import { type Need, needs } from '../../support/needs';
import { fuzzRuns } from '../../support/random';
import { scratchFile } from './files';
import { logBytes, OBJCOPY, packWith, unpack, XZ, ZSTD } from './packed';

const LOG = logBytes(40_000);
const SMALL = logBytes(60);
const runs = (count: number) => ({ seed: 1, numRuns: fuzzRuns(count) });
const startsLike = (whole: Buffer, part: Buffer) => whole.subarray(0, part.length).equals(part);

async function expectWhole(contents: Buffer, ...args: Parameters<typeof unpack>) {
  const { bytes, flaw } = await unpack(...args);
  expect([flaw, bytes.length, bytes.equals(contents)]).toEqual([undefined, contents.length, true]);
}

function objcopy(format: string, bytes: Uint8Array) {
  const path = scratchFile(bytes);
  execFileSync('objcopy', ['-Ibinary', `-O${format}`, '--change-addresses=0x800fff0', path, `${path}.out`]);
  return readFileSync(`${path}.out`);
}

const WRITERS: [PackingKind, (bytes: Buffer) => Buffer, Need[]][] = [
  ['gzip', (bytes) => gzipSync(bytes), []],
  ['zlib', (bytes) => deflateSync(bytes), []],
  ['zstd', (bytes) => packWith('zstd', bytes), [ZSTD]],
  ['xz', (bytes) => packWith('xz -0', bytes), [XZ]],
  ['lzma', (bytes) => packWith('xz -0 --format=lzma', bytes), [XZ]],
  ['hex', (bytes) => Buffer.from(bytes.toString('hex').replace(/../g, '$& ')), []],
  ['ihex', (bytes) => objcopy('ihex', bytes), [OBJCOPY]],
  ['srec', (bytes) => objcopy('srec', bytes), [OBJCOPY]],
];

for (const [kind, pack, tools] of WRITERS) {
  describe(kind, needs(...tools), () => {
    test('gives what was packed, however the bytes arrive, and is known by its signature', async () => {
      const packed = pack(LOG);
      await expectWhole(LOG, kind, packed);
      await expectWhole(SMALL, kind, pack(SMALL), 1);
      expect(packingOfHead(packed)).toBe(kind === 'hex' ? null : kind);
    });

    test('keeps what comes before a cut, and says that it is cut short', async () => {
      const packed = pack(LOG);
      // Hex text is whole after any pair, so its cut falls inside one.
      const { bytes, flaw } = await unpack(kind, packed.subarray(0, 3 * Math.floor(packed.length / 4) + 1));
      expect(flaw).toEqual({ verdict: 'faulty', note: expect.stringContaining('cut short') });
      expect([startsLike(LOG, bytes), bytes.length > LOG.length / 2]).toEqual([true, true]);

      const small = pack(SMALL);
      const isKept = fc.asyncProperty(fc.integer({ min: 2, max: small.length - 1 }), async (length) => {
        const { bytes, flaw } = await unpack(kind, small.subarray(0, length)).catch((error) => {
          // Half of a first line is not enough to know the format by.
          expect(error.message).toContain('line 1 is shorter');
          return { bytes: Buffer.of(), flaw: { verdict: 'faulty' } };
        });
        const isNoted = flaw?.verdict === 'faulty' || kind === 'hex' || bytes.equals(SMALL);
        return startsLike(SMALL, bytes) && isNoted;
      });
      await fc.assert(isKept, runs(25));
    });

    test('a changed, lost or added byte never hangs, crashes, or passes a checksum', async () => {
      const packed = pack(SMALL);
      const edits = fc.tuple(fc.nat(packed.length - 1), fc.nat(1), fc.uint8Array({ maxLength: 1 }));
      const isCaught = fc.asyncProperty(edits, async ([at, lost, added]) => {
        const damaged = Buffer.concat([packed.subarray(0, at), added, packed.subarray(at + lost)]);
        const result = await unpack(kind, damaged).catch((error) => void expect(error).toMatchObject({ kind: 'data' }));
        const hasChecksum = kind !== 'hex' && kind !== 'lzma';
        return !result || result.flaw !== undefined || !hasChecksum || result.bytes.equals(SMALL);
      });
      await fc.assert(isCaught, runs(40));
    });

    if (!['gzip', 'zlib', 'zstd', 'xz'].includes(kind)) return;
    test('reads members that lie end to end, with padding, and tells of other bytes after them', async () => {
      const parts = [SMALL.subarray(0, 5), Buffer.of(), SMALL.subarray(5)].map(pack);
      const joined = Buffer.concat([...parts, Buffer.alloc(8), pack(SMALL), Buffer.alloc(512)]);
      const contents = Buffer.concat([SMALL, SMALL]);
      for (const step of [parts[0].length, 2 ** 18]) await expectWhole(contents, kind, joined, step);
      const packed = pack(SMALL);
      const { bytes, flaw } = await unpack(kind, Buffer.concat([packed, Buffer.from('sixteen to spare')]));
      expect(flaw).toEqual({
        verdict: 'faulty',
        note: expect.stringContaining(`16 bytes from offset ${packed.length}`),
      });
      expect(bytes.equals(SMALL)).toBe(true);
    });
  });
}

test('gzip with every optional part of its header', async () => {
  const header = Buffer.from('1f8b081e000000000003' + '0300414200' + '6e00' + '6300', 'hex');
  const sums = Buffer.alloc(10);
  sums.writeUInt16LE(crc32(header) & 0xffff);
  sums.writeUInt32LE(crc32(SMALL), 2);
  sums.writeUInt32LE(SMALL.length, 6);
  await expectWhole(
    SMALL,
    'gzip',
    Buffer.concat([header, sums.subarray(0, 2), deflateRawSync(SMALL), sums.subarray(2)]),
  );
});

test('a wrong checksum is fatal, and the wrong kind names the right one', async () => {
  const packed = gzipSync(SMALL);
  await expect(unpack('zstd', packed)).rejects.toThrow(/Cannot unpack "log" as zstd: .* looks like gzip/);
  packed[packed.length - 5] ^= 1;
  expect((await unpack('gzip', packed)).flaw).toEqual({
    verdict: 'fatal',
    note: expect.stringMatching(/checksum.*may be wrong/),
  });
});

test('zstd with a skippable frame first, and with too large a window', needs(ZSTD), async () => {
  const packed = Buffer.concat([Buffer.from('502a4d1802000000ffff', 'hex'), packWith('zstd', SMALL)]);
  expect(packingOfHead(packed)).toBe('zstd');
  await expectWhole(SMALL, 'zstd', packed);
  await expect(unpack('zstd', Buffer.from('28b52ffd00a009000041', 'hex'))).rejects.toThrow('128 MiB');
});

test("xz's options are read, or refused by name", needs(XZ), async () => {
  for (const options of ['--lzma2=dict=64MiB,mf=hc3', '--check=crc32', '--check=none', '-T2 -0 --block-size=300']) {
    await expectWhole(SMALL, 'xz', packWith(`xz ${options}`, SMALL));
  }
  await expect(unpack('xz', packWith('xz --delta --lzma2', SMALL))).rejects.toThrow('filter');
  await expect(unpack('xz', packWith('xz --check=sha256', SMALL))).rejects.toThrow('SHA-256');
  await expect(unpack('xz', packWith('xz --lzma2=dict=96MiB,mf=hc3', SMALL))).rejects.toThrow('64 MiB');
});

test('lzma with other properties, a small window, long runs, and its size in the header', needs(XZ), async () => {
  const contents = Buffer.concat([LOG.subarray(0, 50_000), Buffer.alloc(100_000), LOG.subarray(0, 50_000)]);
  for (const options of ['dict=4KiB', 'lc=0,lp=4,pb=4,dict=1MiB', 'lc=4,lp=0,pb=0,dict=96KiB']) {
    const packed = packWith(`xz --format=lzma --lzma1=${options}`, contents);
    await expectWhole(contents, 'lzma', packed);
    packed.writeBigInt64LE(BigInt(contents.length), 5);
    await expectWhole(contents, 'lzma', packed);
  }
});

test.for([
  '01 0a ff',
  '010AFF\r\n',
  '01:0A:FF',
  '01-0a-ff',
  '{ 0x01, 0X0A,\n 0xff };',
  '0x1,0xa,0xff',
  '0x010x0a0xff',
  '"\\x01\\x0a\\xff"',
  '[01][0A][FF]',
  '\ufeff010a\tff',
])('hex text %j', async (text) => {
  await expectWhole(Buffer.of(1, 10, 255), 'hex', text, 1);
  await expectWhole(Buffer.of(1, 10, 255), 'hex', Buffer.from(text.replace(/^\ufeff?/, '\ufeff'), 'utf16le'), 3);
});

test.for([
  ['01 02\n03 4 05', 'line 2, column 5, a digit is left without its pair'],
  ['01 02\nRX: 03', 'line 2, column 1, "R" is no hex digit'],
  ['00000000: 0102 0304', 'addresses'],
  ['000000 01 02 03', 'addresses'],
])('hex text %j is refused', async ([text, problem]) => {
  const said = await unpack('hex', text).then(
    ({ flaw }) => flaw?.verdict === 'fatal' && flaw.note,
    (error) => error.message,
  );
  expect(said).toContain(problem);
});

test('addresses count from the lowest, in any order, with gaps as 0xFF', async () => {
  const intel = ':020000021000EC\r:020004000506EF\r:020000000102FB\r:0100010002FC\r:00000001FF\r\x1a';
  await expectWhole(Buffer.of(1, 2, 255, 255, 5, 6), 'ihex', intel);
  const wide = Buffer.from(`\ufeff${intel}`, 'utf16le');
  expect([packingOfHead(wide), packingOfHead(wide.swap16())]).toEqual(['ihex', 'ihex']);
  await expectWhole(Buffer.of(1, 2, 255, 255, 5, 6), 'ihex', wide);
  const motorola = 'S10510040506DB\nS2060010000102E6\nS5030002FA\n';
  await expectWhole(Buffer.of(1, 2, 255, 255, 5, 6), 'srec', motorola);
  await expect(unpack('ihex', ':020000000102FB\n:0100010003FB\n')).rejects.toThrow('0x1 is given two different');
  await expect(unpack('ihex', ':020000000102FB\n:0100020003FB\n')).rejects.toThrow('line 2 has a wrong checksum');
  await expect(unpack('srec', 'S10510040506DB\nS5030002FA\n')).rejects.toThrow('counts 2 records, but there are 1');
});

test('plain bytes that start like a zlib header are not taken for one', () => {
  const isPlain = fc.property(fc.nat(), fc.nat(1100), (seed, length) => {
    const noise = Uint8Array.from({ length }, (_, i) => crc32(`${seed} ${i * i}`));
    return packingOfHead(Buffer.concat([Buffer.of(0x78, 0x9c), noise])) === null;
  });
  fc.assert(isPlain, runs(50));
  expect(packingOfHead(Buffer.concat([Buffer.of(0x78, 1), Buffer.alloc(2000)]))).toBeNull();
  expect(packingOfHead(Buffer.concat([Buffer.of(0x78, 1), LOG]))).toBeNull();
});
