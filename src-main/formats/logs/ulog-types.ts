/** The message formats of a ULog file, as descriptors. */
import { field, padding } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { Names } from '../fields';

/** A `bool` is shown as a number, as ulog2csv shows it. */
export const BASIC_TYPES = new Map<string, [type: string, size: number]>([
  ['int8_t', ['i8', 1]],
  ['uint8_t', ['u8', 1]],
  ['int16_t', ['i16', 2]],
  ['uint16_t', ['u16', 2]],
  ['int32_t', ['i32', 4]],
  ['uint32_t', ['u32', 4]],
  ['int64_t', ['i64', 8]],
  ['uint64_t', ['u64', 8]],
  ['float', ['f32', 4]],
  ['double', ['f64', 8]],
  ['bool', ['u8', 1]],
  ['char', ['char', 1]],
]);

const LONGEST_MESSAGE = 65_535;
const DEEPEST_NESTING = 12;

export interface Message {
  fields: Descriptor;
  size: number;
  /** The size without the padding at its end, which the logger need not write. */
  leastSize: number;
}

export class Formats {
  readonly #texts = new Map<string, string>();
  readonly #messages = new Map<string, Message | null>();

  get names(): string[] {
    return [...this.#texts.keys()];
  }

  has(name: string): boolean {
    return this.#texts.has(name);
  }

  /** Takes `name:type field;type[n] field;`. The first definition of a name holds. */
  add(text: string): void {
    const colon = text.indexOf(':');
    const name = text.slice(0, colon);
    if (colon > 0 && /^[\w./-]{1,100}$/.test(name) && !this.has(name)) this.#texts.set(name, text.slice(colon + 1));
    this.#messages.clear();
  }

  /** Parses the format of this name. Gives null if it is malformed, or uses a format that is not there. */
  message(name: string, depth = 0): Message | null {
    if (!this.#messages.has(name)) {
      this.#messages.set(name, null); // This is what a format that contains itself finds.
      this.#messages.set(name, depth > DEEPEST_NESTING ? null : this.#parse(this.#texts.get(name) ?? '', depth));
    }
    return this.#messages.get(name) ?? null;
  }

  #parse(text: string, depth: number): Message | null {
    const names = new Names();
    const message: Message = { fields: [], size: 0, leastSize: 0 };
    for (const part of text.split(';').filter((each) => each.trim() !== '')) {
      const [, typeName, length, name] = /^\s*([\w./-]+)(?:\[(\d{1,5})\])?\s+(\S+)\s*$/.exec(part) ?? [];
      const nested = name === undefined || BASIC_TYPES.has(typeName) ? null : this.message(typeName, depth + 1);
      const [type, elementSize] = BASIC_TYPES.get(typeName) ?? [nested?.fields, nested?.size];
      if (type === undefined || elementSize === undefined) return null;
      const count = length === undefined ? undefined : Number(length);
      const size = elementSize * (count ?? 1);
      message.size += size;
      if (name.startsWith('_padding')) {
        message.fields.push(padding(size));
        continue;
      }
      message.leastSize = message.size;
      if (type === 'char') message.fields.push([names.claim(name), `char[${size}]`]);
      else if (Array.isArray(type) || count === undefined)
        message.fields.push(field(names.claim(name), type, { count }));
      else message.fields.push([names.claim(name), `${type}[${count}]`]);
    }
    return message.leastSize > 0 && message.size <= LONGEST_MESSAGE ? message : null;
  }
}

/** The fields that every logged message has. */
export function writtenFields({ fields }: Message): Descriptor {
  const written = fields.slice(0, fields.findLastIndex(([name]) => name !== '') + 1);
  return written.map((each) =>
    each[0] === 'timestamp' && each[1] === 'u64' ? [each[0], each[1], { unit: 'µs' }] : each,
  );
}
