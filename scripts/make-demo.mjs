/** Writes resources/demo.bin, the made-up log of a pump test rig that demo.layout.json reads. The seed is fixed. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from './seeded-random.mjs';
import { root } from './setup/shell.mjs';

const headerSize = 64;
const recordSize = 32;
const count = 12_000;
const periodMs = 50;
const started = Date.UTC(2024, 2, 11, 15, 40);

const state = { idle: 0, running: 1, stalled: 2, cooling: 3 };
const flag = { valid: 0x01, fan: 0x04, hot: 0x10, fault: 0x80 };

/** `rise` is how far above the room a sensor settles under full load. */
const sensors = [
  { id: 11, tag: 'pump-a', rise: 47 },
  { id: 12, tag: 'pump-b', rise: 44 },
  { id: 20, tag: 'intake', rise: 39 },
  { id: 31, tag: 'bearing-1', rise: 49 },
  { id: 32, tag: 'bearing-2', rise: 53 },
];

/** The test plan: the record at which each phase begins, its state, and the load on the pumps. */
const phases = [
  [0, state.idle, 0],
  [8, state.running, 0.7],
  [2600, state.running, 1],
  [4700, state.stalled, 1.5],
  [4950, state.cooling, 0],
  [6100, state.idle, 0],
  [6700, state.running, 0.85],
  [9300, state.running, 1.05],
  [11_000, state.cooling, 0],
];

/** The bad readings that a user is meant to find, by record. */
const spikes = new Map([
  [1874, 118.4],
  [7409, 131.72],
  [10_234, 124.06],
]);

const { random, noise } = seededRandom(7);

const bytes = Buffer.alloc(headerSize + count * recordSize);
bytes.write('RIGL', 0);
bytes.writeUInt16LE(2, 4);
bytes.writeUInt16LE(recordSize, 6);
bytes.writeBigUInt64LE(BigInt(started), 8);
bytes.write('rig-07', 16);
bytes.write('pump endurance, run 14', 32);

let heat = 0.45;
for (let i = 0; i < count; i++) {
  const [, now, load] = phases.findLast(([from]) => from <= i) ?? phases[0];
  const { id, tag, rise } = sensors[i % sensors.length];
  heat += (load - heat) / 700;
  const temp = spikes.get(i) ?? 22 + rise * heat + noise() * 0.9;
  const flags =
    (spikes.has(i) ? flag.fault : flag.valid) |
    (load > 0 || now === state.cooling ? flag.fan : 0) |
    (temp > 72 ? flag.hot : 0);

  const record = bytes.subarray(headerSize + i * recordSize);
  record.writeBigUInt64LE(BigInt(started + i * periodMs + Math.floor(random() * 3)), 0);
  record.writeUInt16LE(id, 8);
  record.writeUInt8(now, 10);
  record.writeUInt8(flags, 11);
  record.writeFloatLE(Math.round(temp * 100) / 100, 12);
  record.writeInt32LE(Math.round(3330 - 90 * load + noise() * 22), 16);
  record.write(tag, 20);
}
writeFileSync(join(root, 'resources', 'demo.bin'), bytes);
