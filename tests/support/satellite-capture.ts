import { seeded } from './random';

/** 300 frames like u-blox's UBX but for their sync word, with a cut start, noise and three wrong checksums. */
export function satelliteCapture() {
  const random = seeded(3);
  const chunks = [Buffer.from([0x10, 0x00, 0x9c])];
  for (let row = 0; row < 300; row++) {
    const [kind, size] = [
      [0x0102, 8],
      [0x0202, 12],
      [0x0107, 4],
    ][row % 3];
    const frame = Buffer.alloc(size + 8);
    frame.writeUInt32BE(0xc47b0000 + kind);
    frame.writeUInt16LE(size, 4);
    frame.writeUInt32LE(5000 + row, 6);
    for (let at = 10; at < size + 6; at += 4) frame.writeFloatLE(random.int(1, 1e6) / 333, at);
    for (const byte of frame.subarray(2, -2)) frame[size + 7] += frame[size + 6] += byte;
    if ([100, 170, 260].includes(row)) frame[7] ^= 0x10;
    chunks.push(frame, random.bytes(row % 40 === 39 ? 11 : 0));
  }
  return Buffer.concat(chunks);
}
