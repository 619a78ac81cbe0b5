import type { Plan, ScalarNode } from '../../layout/plan';
import {
  commentText,
  isStruct,
  isWordSize,
  Names,
  remarksOn,
  type FixedStruct,
  type FixedField,
  fixedStructOf,
} from './fixed-struct';

/** Python source that defines `record`, a dtype for `np.fromfile` or `np.memmap`. It gives stored values. */
export function toNumpyDtype(plan: Plan): string {
  return `import numpy as np\n\nrecord = ${dtype(fixedStructOf(plan, 'a numpy dtype'), '')}\n`;
}

interface Item {
  name: string;
  format: string;
  offset: number;
  remarks: string[];
}

function dtype(struct: FixedStruct, indent: string): string {
  const items = itemsOf(struct, `${indent}        `);
  const names = items.map(({ name, remarks }) => {
    const comment = commentText(remarks);
    return `        ${JSON.stringify(name)},${comment && `  # ${comment}`}`;
  });
  const lines = [
    '    "names": [',
    ...names,
    '    ],',
    '    "formats": [',
    ...items.map(({ format }) => `        ${format},`),
    '    ],',
    `    "offsets": [${items.map(({ offset }) => offset).join(', ')}],`,
    `    "itemsize": ${struct.size},`,
    '})',
  ];
  return `np.dtype({\n${lines.map((line) => indent + line).join('\n')}`;
}

/** numpy has no bit-fields. Their bytes become a field of another name, so that no name gives a wrong value. */
function itemsOf({ fields }: FixedStruct, indent: string): Item[] {
  const names = new Names(fields.map(({ name }) => name));
  const units = new Map<string, Item>();
  const items: Item[] = [];
  for (const field of fields) {
    const { name, offset, size, element } = field;
    if (isStruct(element) || !element.bits) {
      items.push(wholeItem(field, indent));
      continue;
    }
    const format = JSON.stringify(isWordSize(size) ? `${orderOf(element)}u${size}` : `V${size}`);
    const key = `${offset} ${format} ${element.little}`;
    let unit = units.get(key);
    if (!unit) {
      const remarks = isWordSize(size) ? [] : [`a ${element.little ? 'little' : 'big'}-endian integer`];
      unit = { name: names.take(`${name}_bits`), format, offset, remarks };
      units.set(key, unit);
      items.push(unit);
    }
    const { shift, width } = element.bits;
    const mask = ((1n << BigInt(width)) - 1n).toString(16);
    unit.remarks.push(`${name} = x >> ${shift} & 0x${mask}${element.base.signed ? ', signed' : ''}`);
  }
  return items;
}

function wholeItem({ name, offset, lengths, element }: FixedField, indent: string): Item {
  const native = isStruct(element) ? undefined : nativeFormat(element);
  const one = isStruct(element) ? dtype(element, indent) : JSON.stringify(native ?? `V${element.size}`);
  const format = lengths.length === 0 ? one : `(${one}, (${lengths.join(', ')}${lengths.length === 1 ? ',' : ''}))`;
  return { name, format, offset, remarks: remarksOn(element, native !== undefined) };
}

function nativeFormat(node: ScalarNode): string | undefined {
  const { base, size } = node;
  if (node.wordsReversed) return undefined;
  if (base.kind === 'integer' && isWordSize(size)) return `${orderOf(node)}${base.signed ? 'i' : 'u'}${size}`;
  if (base.ieee) return `${orderOf(node)}f${size}`;
  if (base.kind === 'bool') return '?';
  if (base.kind === 'bytes') return `V${size}`;
  return base.kind === 'char' && !/^utf-(?:16|32)/.test(node.encoding) ? `S${size}` : undefined;
}

function orderOf({ size, little }: ScalarNode): string {
  return size === 1 ? '' : little ? '<' : '>';
}
