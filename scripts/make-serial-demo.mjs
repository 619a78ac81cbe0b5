/**
 * Writes resources/serial-demo.bin, a made-up capture of a rover's serial line that serial-demo.layout.json reads.
 * The seed is fixed. A frame is
 *
 *   AA 55 | kind u8 | length u8 | ms u32 | `length` bytes of payload | CRC-16/MODBUS of all from `kind` on
 *
 * The capture starts and ends in mid-frame, and the line loses, changes and adds bytes.
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from './seeded-random.mjs';
import { root } from './setup/shell.mjs';

const { random, noise } = seededRandom(11);

const kind = { imu: 1, gps: 2, log: 3, battery: 4 };
const startMs = 84_000;
const durationMs = 120_000;
const stepMs = 20;
/** The share of frames that the line damages. */
const damageRate = 0.008;

/** What the firmware logs, by the time into the capture. */
const messages = new Map([
  [400, 'mission 7 loaded, 4 waypoints'],
  [2_000, 'motors armed'],
  [29_000, 'waypoint 1 reached'],
  [47_500, 'bump detected, slowing down'],
  [58_000, 'waypoint 2 reached'],
  [71_240, 'cell 3 is low'],
  [88_000, 'waypoint 3 reached'],
  [117_000, 'waypoint 4 reached, mission done'],
]);

/** @param {Uint8Array} bytes */
function modbusCrc(bytes) {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xa001 : crc >>> 1;
  }
  return crc;
}

/**
 * Little-endian integers of one size.
 * @param {number} size
 * @param {number[]} values
 */
function integers(size, values) {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, i) => bytes.writeIntLE(Math.round(value), i * size, size));
  return bytes;
}

/**
 * @param {number} id
 * @param {number} elapsed
 * @param {Buffer} payload
 */
function frame(id, elapsed, payload) {
  const body = Buffer.concat([Buffer.of(id, payload.length), integers(4, [startMs + elapsed]), payload]);
  const crc = modbusCrc(body);
  return Buffer.concat([Buffer.of(0xaa, 0x55), body, Buffer.of(crc & 255, crc >> 8)]);
}

/**
 * The frames that the rover sends at one moment.
 * @param {number} elapsed
 */
function framesAt(elapsed) {
  const angle = (elapsed / durationMs) * 2 * Math.PI;
  const bump = Math.exp(-(((elapsed - 47_300) / 120) ** 2));
  const milliG = [90 * Math.sin(angle * 4), 140 * Math.cos(angle * 3), 1000 + 1400 * bump];
  const frames = [
    frame(
      kind.imu,
      elapsed,
      integers(
        2,
        milliG.map((value) => value + noise() * 18),
      ),
    ),
  ];
  if (elapsed % 200 === 0) {
    const degrees = [46.5 + 0.0004 * Math.sin(angle), 8.05 + 0.0006 * (1 - Math.cos(angle))];
    const position = integers(
      4,
      degrees.map((value) => value * 1e7 + noise() * 15),
    );
    frames.push(frame(kind.gps, elapsed, Buffer.concat([position, Buffer.of(9 + Math.round(noise()))])));
  }
  if (elapsed % 1000 === 0) {
    const millivolts = [1, 1.05, 2.4, 0.95].map((wear) => 4080 - (wear * elapsed) / 400 + noise() * 3);
    frames.push(frame(kind.battery, elapsed, integers(2, [2100 + 900 * bump + noise() * 120, ...millivolts])));
  }
  const message = messages.get(elapsed);
  return message ? [...frames, frame(kind.log, elapsed, Buffer.from(message))] : frames;
}

/**
 * A frame with a flipped bit, a lost end, noise before it, or a false sync word before it.
 * @param {Buffer} bytes
 */
function damaged(bytes) {
  const at = 2 + Math.floor(random() * (bytes.length - 2));
  const junk = Buffer.from(Array.from({ length: at }, () => Math.floor(random() * 256)));
  const ways = [
    bytes.map((byte, i) => (i === at ? byte ^ 0x10 : byte)),
    bytes.subarray(0, at),
    Buffer.concat([junk, bytes]),
    Buffer.concat([Buffer.of(0xaa, 0x55), junk, bytes]),
  ];
  return ways[Math.floor(random() * ways.length)];
}

const received = [];
for (let elapsed = 0; elapsed < durationMs; elapsed += stepMs) {
  for (const bytes of framesAt(elapsed)) received.push(random() < damageRate ? damaged(bytes) : bytes);
}
writeFileSync(join(root, 'resources', 'serial-demo.bin'), Buffer.concat(received).subarray(7, -5));
