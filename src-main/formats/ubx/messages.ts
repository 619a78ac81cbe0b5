/** The tables of UBX messages. Each is a struct that takes the whole payload of a frame that is of its kind. */
import { field } from '../../layout/fields';
import type { Descriptor, Field, FieldOptions } from '../../layout/format';
import { MESSAGE_NAMES, messageName } from './names';
import { DISPLAYS, PAYLOADS, type Payload } from './payloads';

const FIELDS = /^(\S+) ([\w ]+?)(?: \(([\d.e-]*\d)? ?([^)]*)\))?(?: = (\w+))?$/;

/** One way to read a message, and the lengths of payload that it suits. */
interface Form {
  fields(table: string): Descriptor;
  suits(length: number): boolean;
  /** The same test as `suits`, written as a layout's expression. */
  condition: string;
}

/** Every message that is read by field, with no lengths. The second navigation engine's are left until they are seen. */
export function commonMessages(): [number, Set<number>][] {
  return [...MESSAGE_NAMES].filter(([, name]) => PAYLOADS[name]).map(([message]) => [message, new Set()]);
}

/**
 * A table for each form that one of these lengths of payload calls for, or for the newest form if there are none. A
 * payload that suits no form, such as the empty one of a poll, is kept as bytes.
 */
export function messageTables(message: number, lengths: number[]): Descriptor {
  const name = messageName(message);
  const forms = (PAYLOADS[name.replace(/^NAV2/, 'NAV')] ?? []).map(formOf);
  const used = lengths.length > 0 ? forms.filter(({ suits }) => lengths.some(suits)) : forms.slice(0, 1);
  const isKind = `message == 0x${message.toString(16).toUpperCase().padStart(4, '0')}`;
  const tables = used.map((form, i): Field => {
    const table = i === 0 ? name : `${name}_${i + 1}`;
    return [table, form.fields(table), { if: `${isKind} && ${form.condition}`, size: 'length', table: true }];
  });
  if (lengths.every((length) => used.some(({ suits }) => suits(length)))) return tables;
  const condition = [isKind, ...used.map((form) => `!(${form.condition})`)].join(' && ');
  const table = used.length > 0 ? `${name}_bytes` : name;
  return [...tables, [table, [['payload', 'bytes[length]']], { if: condition, table: true }]];
}

function formOf({ fields, group, last }: Payload): Form {
  const first = parseFields(fields);
  if (first.some(([, type]) => type === 'char[*]')) {
    return { fields: () => first, suits: (length) => length > 0, condition: 'length > 0' };
  }
  const size = sizeOf(first);
  if (!group) return { fields: () => first, suits: (length) => length === size, condition: `length == ${size}` };
  const block = parseFields(group.fields);
  const step = sizeOf(block);
  const least = size || step;
  const after = last ? parseFields(last.fields, { if: last.if }) : [];
  return {
    fields: (table) => [
      ...first,
      [group.name, block, { count: group.count, table: `${table}.${group.name}` }],
      ...after,
    ],
    suits: (length) => length >= least && length % step === size % step,
    condition: `length >= ${least} && length % ${step} == ${size % step}`,
  };
}

/** Reads the notation that payloads.ts describes. */
function parseFields(text: string, more?: FieldOptions): Descriptor {
  return (text.match(/[^;\s][^;]*/g) ?? []).flatMap((part) => {
    const [, type, names, scale, unit, display] = FIELDS.exec(part) as RegExpExecArray;
    const displayOptions: FieldOptions = display ? DISPLAYS[display] : type.startsWith('x') ? { display: 'hex' } : {};
    const options = { ...displayOptions, scale: scale ? Number(scale) : undefined, unit: unit || undefined, ...more };
    return names.split(' ').map((name) => field(name, type.replace(/^x/, 'u'), options));
  });
}

function sizeOf(fields: Descriptor): number {
  return fields.reduce((sum, [, type]) => {
    const [, bits = 8, count = 1] = /^[a-z]+(\d+)?(?:\[(\d+)\])?$/.exec(String(type)) as RegExpExecArray;
    return sum + (Number(bits) / 8) * Number(count);
  }, 0);
}
