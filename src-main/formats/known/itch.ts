/** Nasdaq TotalView-ITCH 5.0, each message after a two-byte length (BinaryFILE 1.0). It has no signature. */
import { field } from '../../layout/fields';
import type { Descriptor, FieldOptions } from '../../layout/format';
import { notRead, type KnownFormat } from '../known-format';

const PREFIX = 2;
/** The type, stock locate, tracking number and timestamp. */
const COMMON = 11;
const NANOSECONDS_A_DAY = 86_400e9;

/** Each message's name and the fields after its timestamp, in order. The most frequent come first. */
const MESSAGES: Record<string, [string, string]> = {
  A: ['add order', 'order_ref side shares stock price'],
  D: ['delete order', 'order_ref'],
  U: ['replace order', 'order_ref new_order_ref shares price'],
  E: ['execute order', 'order_ref shares match_number'],
  X: ['cancel shares', 'order_ref shares'],
  I: [
    'imbalance',
    'paired_shares imbalance_shares imbalance_direction stock far_price near_price reference_price cross_type ' +
      'price_variation',
  ],
  F: ['add order with MPID', 'order_ref side shares stock price mpid'],
  P: ['trade', 'order_ref side shares stock price match_number'],
  C: ['execute order at price', 'order_ref shares match_number printable price'],
  Q: ['cross trade', 'cross_shares stock price match_number cross_type'],
  B: ['broken trade', 'match_number'],
  N: ['retail interest', 'stock interest'],
  S: ['system event', 'event_code'],
  R: [
    'stock directory',
    'stock market_category financial_status round_lot_size round_lots_only issue_class issue_subtype authenticity ' +
      'short_sale_threshold ipo_flag luld_tier etp_flag etp_leverage inverse',
  ],
  H: ['trading action', 'stock trading_state reserved reason'],
  Y: ['Reg SHO restriction', 'stock reg_sho_action'],
  L: ['participant position', 'mpid stock primary_market_maker market_maker_mode participant_state'],
  V: ['circuit breaker levels', 'level_1 level_2 level_3'],
  W: ['circuit breaker status', 'breached_level'],
  K: ['IPO quoting period', 'stock release_time release_qualifier price'],
  J: ['auction collar', 'stock reference_price upper_collar lower_collar collar_extension'],
  h: ['operational halt', 'stock market_code halt_action'],
  O: [
    'direct listing',
    'stock open_eligibility minimum_price maximum_price near_price near_time lower_collar upper_collar',
  ],
};

/** The names of the fields of each type. Any other field is one letter. */
const KINDS: [type: string, size: number, names: string, options?: FieldOptions][] = [
  ['u64', 8, 'order_ref new_order_ref match_number cross_shares paired_shares imbalance_shares'],
  ['u32', 4, 'shares round_lot_size etp_leverage collar_extension'],
  ['u32', 4, 'price far_price near_price reference_price upper_collar lower_collar', { scale: 0.0001 }],
  ['u32', 4, 'minimum_price maximum_price', { scale: 0.0001 }],
  ['u64', 8, 'level_1 level_2 level_3', { scale: 1e-8 }],
  ['u32', 4, 'release_time', { unit: 's' }],
  ['u64', 8, 'near_time', { scale: 1e-9, unit: 's' }],
  ['char[8]', 8, 'stock', { trim: true }],
  ['char[4]', 4, 'mpid reason', { trim: true }],
  ['char[2]', 2, 'issue_subtype', { trim: true }],
];

/** The order of the first columns. The others follow in the order of the messages. */
const LEADING = 'order_ref side cross_shares shares stock price match_number new_order_ref mpid event_code'.split(' ');

function kindOf(name: string): (typeof KINDS)[number] {
  return KINDS.find(([, , names]) => names.split(' ').includes(name)) ?? ['char[1]', 1, name, { trim: true }];
}

/** Where each message has each field, counted from the length prefix, and the length of each message. */
function measure(): { places: Map<string, [string, number][]>; lengths: Map<string, number> } {
  const places = new Map(LEADING.map((name): [string, [string, number][]] => [name, []]));
  const lengths = new Map<string, number>();
  for (const [letter, [, names]] of Object.entries(MESSAGES)) {
    let length = COMMON;
    for (const name of names.split(' ')) {
      places.set(name, [...(places.get(name) ?? []), [letter, PREFIX + length]]);
      length += kindOf(name)[1];
    }
    lengths.set(letter, length);
  }
  places.delete('reserved');
  return { places, lengths };
}

export const format: KnownFormat = {
  hasSignature: false,
  read({ source, head }) {
    if (head.startsWith('\0\x05T') && head.startsWith('\0\x06SO', 7))
      throw notRead('an ITCH 4 file', 'It reads ITCH 5.0.');
    if (head[0] !== '\0' || !Object.hasOwn(MESSAGES, head[2])) return null;
    const { places, lengths } = measure();
    const hasLengths = head[1] !== '\0';
    if (!isFeed(Buffer.from(head, 'latin1'), source.size, lengths, hasLengths)) return null;
    const names = Object.entries(MESSAGES).map(([letter, [name]]) => [letter.charCodeAt(0), name]);
    return {
      name: 'Nasdaq ITCH 5.0',
      endian: 'big',
      size: `${PREFIX} + ${hasLengths ? 'length' : `(${byMessage([...lengths], 'length')})`}`,
      record: [
        ['length', 'u16', { unit: 'bytes' }],
        ['type', 'char[1]'],
        ['message', 'u8', { at: PREFIX, enum: Object.fromEntries(names) }],
        ['stock_locate', 'u16'],
        ['tracking_number', 'u16'],
        ['timestamp', 'u48', { scale: 1e-9, unit: 's', note: 'Since midnight in New York' }],
        ...columnsOf(places),
      ],
    };
  },
};

/** Whether the file starts with messages whose types, lengths and times all make sense. */
function isFeed(head: Buffer, fileSize: number, lengths: Map<string, number>, hasLengths: boolean): boolean {
  let at = 0;
  let count = 0;
  let hasTime = false;
  for (; count < 16 && at + PREFIX + COMMON <= head.length; count++) {
    const length = lengths.get(String.fromCharCode(head[at + PREFIX]));
    const time = head.readUIntBE(at + 7, 6);
    if (!length || head.readUInt16BE(at) !== (hasLengths ? length : 0) || time >= NANOSECONDS_A_DAY) return false;
    hasTime ||= time > 0;
    at += PREFIX + length;
  }
  return hasLengths ? count >= 3 || at === fileSize : hasTime && (count >= 8 || (count >= 2 && at === fileSize));
}

function isAny(letters: string[]): string {
  return letters.map((letter) => `message == '${letter}'`).join(' || ');
}

/** An expression for a number that depends on the message. Without `otherwise`, the last number serves for the rest. */
function byMessage(numbers: [string, number][], otherwise?: string): string {
  const distinct = [...new Set(numbers.map(([, number]) => number))];
  const last = otherwise ?? distinct.pop();
  const lettersOf = (wanted: number): string[] => numbers.filter(([, n]) => n === wanted).map(([letter]) => letter);
  return [...distinct.map((number) => `${isAny(lettersOf(number))} ? ${number}`), last].join(' : ');
}

function columnsOf(places: Map<string, [string, number][]>): Descriptor {
  return [...places].map(([name, where]) => {
    const [type, , , options] = kindOf(name);
    let test = isAny(where.map(([letter]) => letter));
    if (name === 'shares') {
      // A cross has its shares in 64 bits. They show here too, whenever the low half is all of them.
      where = [...where, ['Q', PREFIX + COMMON + 4]];
      test += " || message == 'Q' && cross_shares <= 0xFFFFFFFF";
    }
    const at = where.every(([, offset]) => offset === where[0][1]) ? where[0][1] : byMessage(where);
    return field(name, type, { if: test, at, ...options });
  });
}
