/** The messages of a ULog file that are not a topic's data. */
import { stringLiteral } from '../../layout/expression/tokens';
import { field } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import { anyOf } from '../definitions';
import { BASIC_TYPES } from './ulog-types';

export const HEADER_BYTES = 16;
/** These bytes hold a message's size and type. */
export const HEAD_BYTES = 3;
/** A format names at least one of these, which noise all but never does. */
export const FORMAT_MARKS = ['_t ', '_t[', 'float', 'double', 'bool', 'char'];

export const TYPE_NAMES = Object.fromEntries(
  Object.entries({
    A: 'subscription',
    B: 'flag bits',
    C: 'tagged text',
    D: 'data',
    F: 'format',
    I: 'information',
    L: 'text',
    M: 'multiple information',
    O: 'dropout',
    P: 'parameter',
    Q: 'default parameter',
    R: 'unsubscription',
    S: 'sync',
  }).map(([letter, name]) => [letter.charCodeAt(0), name]),
);

const LEVELS = Object.fromEntries(
  'EMERGENCY ALERT CRITICAL ERROR WARNING NOTICE INFO DEBUG'.split(' ').map((name, level) => [0x30 + level, name]),
);

/** A key is a type, a space and a name. `start` is the offset in the record of its length. */
function keyFields(start: number, check: string): Descriptor {
  return [
    ['key_length', 'u8', { hidden: true }],
    ['type', 'char[key_length]', { until: ' ', check }],
    ['name', `char[key_length + ${start + 1} - $at]`],
  ];
}

function parameterFields(start: number): Descriptor {
  return [
    ...keyFields(start, "type == 'int32_t' || type == 'float'"),
    ['integer', 'i32', { if: "type == 'int32_t'" }],
    ['float', 'f32', { if: "type == 'float'" }],
  ];
}

function informationFields(start: number): Descriptor {
  const integers = [...BASIC_TYPES].filter(([, [type]]) => /^[iu]/.test(type));
  const isBasic = [...BASIC_TYPES.keys()].map((name) => `contains(type, '${name}')`).join(' || ');
  return [
    ...keyFields(start, isBasic),
    ['text', 'char[*]', { if: "contains(type, 'char')" }],
    ...integers.map(([name, [type]]) => field(`as_${name}`, type, { if: `type == '${name}'`, hidden: true })),
    [
      'integer',
      'calc',
      {
        value: integers
          .map(([name], i) => (i + 1 < integers.length ? `type == '${name}' ? as_${name} : ` : `as_${name}`))
          .join(''),
      },
    ],
    ['float', 'f32', { if: "type == 'float'" }],
    ['double', 'f64', { if: "type == 'double'" }],
    ['bytes', 'bytes[*]', { if: "contains(type, '[') && !contains(type, 'char')" }],
  ];
}

/** The fields for every type but data. They follow `payload_size` and `message_type` in the record. */
export function otherMessages(formatNames: string[]): Descriptor {
  const message = (name: string, condition: string, fields: Descriptor, check?: string): Field =>
    field(name, fields, { if: condition, at: HEAD_BYTES, size: 'payload_size', table: true, check });
  const is = (letter: string): string => `message_type == '${letter}'`;
  const isTopic = anyOf(formatNames.map((name) => `topic == ${stringLiteral(name)}`));
  const isFormat = FORMAT_MARKS.map((mark) => `contains(format, '${mark}')`).join(' || ');
  const text: Descriptor = [
    ['level', 'u8', { enum: LEVELS, check: 'level >= 0x30 && level <= 0x37' }],
    ['tag', 'u16', { if: is('C') }],
    ['timestamp', 'u64', { unit: 'µs', check: 'timestamp < 1 << 56' }],
    ['message', 'char[*]'],
  ];
  const unread = `${is('B')} || ${is('S')} && payload_size == 8 || ${is('R')} && payload_size == 2`;
  // A reader must pass over types that it does not know. One is believed if it is small and a known type follows it.
  const isLater = `${[...'ABCDFILMOPQRS'].map((letter) => `message_type != '${letter}'`).join(' && ')} && payload_size < 1024`;
  return [
    message('parameters', is('P'), parameterFields(HEAD_BYTES)),
    message('default_parameters', is('Q'), [
      ['defaults', 'u8', { flags: { 1: 'system', 2: 'configuration' } }],
      ...parameterFields(HEAD_BYTES + 1),
    ]),
    message('information', is('I'), informationFields(HEAD_BYTES)),
    message('multiple_information', is('M'), [['continued', 'bool'], ...informationFields(HEAD_BYTES + 1)]),
    message('logged_text', `${is('L')} || ${is('C')}`, text),
    message('dropouts', `${is('O')} && payload_size == 2`, [['duration', 'u16', { unit: 'ms' }]]),
    message('formats', is('F'), [['format', 'char[*]']], isFormat),
    message(
      'subscriptions',
      is('A'),
      [
        ['instance', 'u8'],
        ['id', 'u16'],
        ['topic', 'char[*]'],
      ],
      isTopic,
    ),
    [
      '',
      'pad[payload_size]',
      { if: unread, at: HEAD_BYTES, check: `message_type != 'B' || $offset == ${HEADER_BYTES}` },
    ],
    [
      'later_type',
      [
        ['', 'pad[payload_size]'],
        [
          'next',
          'u8',
          { from: '$offset + $at + 2', check: anyOf([...'ADFILP'].map((letter) => `next == '${letter}'`)) },
        ],
      ],
      { if: isLater, at: HEAD_BYTES, hidden: true },
    ],
  ];
}
