/**
 * PX4's ULog, as "ULog File Format" in the PX4 guide describes it. After a header of 16 bytes, each message is a 16-bit
 * size, a letter for its type, and a payload. F messages define formats, and A messages give a topic a number for its data.
 */
import { field } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import { Block } from '../block';
import { anyOf, Fingerprints, Numbering, Window } from '../definitions';
import { TableNames } from '../fields';
import { notRead, type Candidate, type FormatLayout } from '../known-format';
import { FORMAT_MARKS, HEAD_BYTES, HEADER_BYTES, otherMessages, TYPE_NAMES } from './ulog-messages';
import { Formats, writtenFields } from './ulog-types';

const LONGEST_RECORD = HEAD_BYTES + 65_535;
const FLAG_BITS_SIZE = 40;
const [DATA, FORMAT, SUBSCRIPTION] = [...'DFA'].map((letter) => letter.charCodeAt(0));

const IS_READ = `$at == payload_size + ${HEAD_BYTES} && (payload_size > 2 || message_type == 'O' || message_type == 'R')`;

interface Topic {
  name: string;
  instance: number;
}

class Survey {
  readonly formats = new Formats();
  readonly numbering = new Numbering<Topic>();
  readonly fingerprints = new Fingerprints('ULog');
  readonly #topics = new Map<string, Topic>();
  /** The least and the greatest size of the data messages with each number. */
  readonly #least = new Uint32Array(65_536).fill(LONGEST_RECORD);
  readonly #most = new Uint32Array(65_536);

  constructor(
    private readonly window: Window,
    /** The offsets at which data was appended. The message before one may be cut short. */
    private readonly appended: number[],
  ) {}

  read(reach: number): this {
    const { size } = this.window.source;
    let start = HEADER_BYTES;
    for (const end of [...this.appended, size]) {
      this.#readPart(start, Math.min(end, size), reach);
      start = end;
    }
    return this;
  }

  #readPart(start: number, end: number, reach: number): void {
    const { window } = this;
    const { bytes } = window;
    let isInStep = true;
    for (let offset = start; offset < reach && offset + HEAD_BYTES < end;) {
      const at = window.at(offset, LONGEST_RECORD);
      const size = bytes[at] | (bytes[at + 1] << 8);
      const type = bytes[at + 2];
      const id = bytes[at + 3] | (bytes[at + 4] << 8);
      if (offset + HEAD_BYTES + size > end) isInStep = false;
      else if (type === DATA) isInStep = size >= this.#least[id] && size <= this.#most[id];
      else if (type === FORMAT || type === SUBSCRIPTION) isInStep = this.#take(offset, at, size);
      // After damage, only what can be checked is trusted, so that no definition is stepped over.
      else isInStep &&= type >= 0x41 && type <= 0x5a && size < 4096;
      offset += isInStep ? HEAD_BYTES + size : 1;
    }
  }

  /** Takes note of one message, and tells whether it is a definition. */
  #take(offset: number, at: number, size: number): boolean {
    const { window, formats } = this;
    const start = at + HEAD_BYTES;
    const isFormat = window.bytes[at + 2] === FORMAT;
    const text = window.text(isFormat ? start : start + 3, start + (isFormat ? size : Math.min(size, 256)));
    if (isFormat ? !/^[\w./-]+:[ -~]*$/.test(text) : !formats.has(text)) {
      if (isFormat && FORMAT_MARKS.some((mark) => text.includes(mark)))
        this.fingerprints.add(window, start, start + size, offset);
      return false;
    }
    this.fingerprints.add(window, start, start + size, offset);
    if (isFormat) formats.add(text);
    else this.#subscribe({ name: text, instance: window.bytes[start] }, window.bytes.readUInt16LE(start + 1), offset);
    return true;
  }

  #subscribe(given: Topic, id: number, offset: number): void {
    const key = JSON.stringify(given);
    const topic = this.#topics.get(key) ?? given;
    const message = this.formats.message(topic.name);
    this.#topics.set(key, topic);
    this.numbering.assign(id, topic, offset);
    this.#least[id] = 2 + (message?.leastSize ?? 0);
    this.#most[id] = 2 + (message?.size ?? LONGEST_RECORD);
  }
}

export function read({ source, reach }: Candidate): FormatLayout {
  const appended = appendedOffsets(source);
  const survey = new Survey(new Window(source), appended).read(reach);
  const { formats, numbering, fingerprints } = survey;
  const names = new TableNames();
  const topics = [...numbering.conditions('topic_id')].map(([{ name, instance }, condition]) => {
    const message = formats.message(name);
    const sizes = message ? ` && payload_size >= ${2 + message.leastSize} && payload_size <= ${2 + message.size}` : '';
    const fields: Descriptor = message ? writtenFields(message) : [['payload', 'bytes[*]']];
    const options = { if: `message_type == 'D' && (${condition})${sizes}`, size: 'payload_size - 2', table: true };
    return field(names.claim(`${name}_${instance}`), fields, options);
  });
  const crossings = appended.map((offset) => ` && ($offset >= ${offset} || $offset + $at <= ${offset})`).join('');
  return {
    name: 'PX4 log',
    header: [['magic', 'bytes[7]'], ['version', 'u8'], ['start', 'u64', { unit: 'µs' }], flagBitsOf(appended)],
    invalid: 'resync',
    record: [
      ['payload_size', 'u16', { hidden: true }],
      ['message_type', 'u8', { hidden: true, check: "message_type >= 'A' && message_type <= 'Z'" }],
      ['topic_id', 'u16', { hidden: true }],
      ...topics,
      ...otherMessages(formats.names),
      fingerprints.guard(
        `message_type == 'A' || message_type == 'F'`,
        String(HEAD_BYTES),
        numbering.isReused ? '$offset' : undefined,
      ),
      // Unless one of the fields above has taken its payload, the record ends after the topic's number.
      ['type', 'calc', { value: 'message_type', enum: TYPE_NAMES, check: `${IS_READ}${crossings}` }],
    ],
  };
}

/** The flag bits message, if there is one, comes first. */
function appendedOffsets(source: Candidate['source']): number[] {
  const start = HEADER_BYTES + HEAD_BYTES;
  const header = new Block(
    source,
    'ULog',
    0,
    source.size >= start + FLAG_BITS_SIZE ? start + FLAG_BITS_SIZE : HEADER_BYTES,
  );
  if (source.size < start + FLAG_BITS_SIZE || header.text(start - 1, 1) !== 'B') return [];
  const incompatible = header.u64(start + 8);
  if (incompatible > 1) throw notRead('a ULog file with features of a later version', 'Its incompatible flags say so.');
  const offsets = [16, 24, 32].map((at) => header.u64(start + at));
  return incompatible === 0 ? [] : offsets.filter((offset) => offset > start && offset < 2 ** 53).sort((a, b) => a - b);
}

/** The layout holds the offsets of appended data, so it requires a log to have no others. */
function flagBitsOf(appended: number[]): Field {
  const isKnown = (i: number): string => anyOf([0, ...appended].map((offset) => `appended[${i}] == ${offset}`));
  const fields: Descriptor = [
    ['type', 'char[1]'],
    ['compatible', 'u64'],
    ['incompatible', 'u64'],
    ['appended', 'u64[3]'],
  ];
  const check = `type != 'B' || incompatible == 0 || (incompatible == 1 && ${[0, 1, 2].map((i) => `(${isKnown(i)})`).join(' && ')})`;
  return ['flag_bits', fields, { from: HEADER_BYTES + 2, hidden: true, check }];
}
