/** A small protocol for the tests of several tables. A frame is `7E | kind | length | payload | XOR of all after 7E`. */

export const CAPTURE = {
  invalid: 'resync',
  record: [
    ['sync', 'u8', { check: 'sync == 0x7E', hidden: true }],
    ['kind', 'u8'],
    ['length', 'u8', { hidden: true }],
    [
      'payload',
      [
        ['unused', [['x', 'u8']], { if: 'kind == 9', table: true }],
        ['level', [['value', 'u16']], { if: 'kind == 1', table: true }],
        [
          'burst',
          [
            ['gain', 'u8'],
            ['samples', 'u8[*]', { table: true }],
          ],
          { if: 'kind == 2', table: true },
        ],
      ],
      { size: 'length' },
    ],
    ['check', 'u8', { check: 'check == xor(1, $at)', hidden: true }],
  ],
};

export function frame(kind: number, payload: number[]) {
  const body = [kind, payload.length, ...payload];
  return Buffer.from([0x7e, ...body, body.reduce((a, b) => a ^ b)]);
}

/** A frame of 6 bytes. */
export const level = (value: number) => frame(1, [value & 255, value >> 8]);
export const burst = (gain: number, samples: number[]) => frame(2, [gain, ...samples]);
