/** Structured dtypes as people write them for `numpy.dtype`, and as numpy prints them. */
import { FieldList } from '../../c-import/field-list';
import { Names } from '../../formats/fields';
import { type Dtype, member, product, scalarOf } from '../../formats/numpy-types';
import { type PythonNode, PythonReader } from '../../formats/python-literal';
import type { Descriptor } from '../../layout/format';
import { quoted } from '../../messages/wording';
import type { Importer } from '../importer';
import { type Fail, failIn } from '../text-place';
import { protocolName } from './numpy-names';
import { checkLimit, expressionStart, importedOf } from './source';

/** A type, and the shape of the array of it that one field holds. */
interface Shaped {
  dtype: Dtype;
  shape: number[];
  align: number;
  /** The byte order and letter of a text or void type whose length is still to come, such as `<U`. */
  flexible?: string;
  /** Whether the dtype has named fields. */
  isStruct?: boolean;
}

interface Part {
  node: PythonNode;
  name: string;
  title?: string;
  type: Shaped;
  offset?: number;
}

const DICT_KEYS = ['names', 'formats', 'offsets', 'titles', 'itemsize', 'aligned'];
const TYPE_TEXT = /([<>|=]?)(?:\(([\d ,]*)\) *|(\d+) *)?([<>|=]?)([A-Za-z?]\w*(?:\[\w+\])?) *(, *|$)/y;

export const read: Importer = ({ text, name, settings }) => {
  const fail: Fail = failIn(text, name);
  const failAt = (from: number, expected: string): never =>
    fail({ from, to: from + 1 }, `Here ${expected} was expected.`);
  const python = new PythonReader(text, failAt, expressionStart(text, fail));
  const node = python.expression();
  if (python.skipBlanks() < text.length) failAt(python.skipBlanks(), 'the end of the dtype');
  const reader = new DtypeReader(fail, settings.endian === 'big' ? '>' : '<');
  const { dtype, shape, isStruct } = reader.typeOf(node, false);
  const record =
    isStruct && shape.length === 0 ? (dtype.type as Descriptor) : member(new Names(), 'value', dtype, shape, 0);
  return importedOf({ name: 'numpy dtype', record: dtype.size * product(shape) > 0 ? record : [] }, reader.notes);
};

class DtypeReader {
  readonly notes = new Set<string>();

  /** `nativeOrder` is for the types that name no byte order. */
  constructor(
    private readonly fail: Fail,
    private readonly nativeOrder: '<' | '>',
  ) {}

  /** `isAligned` is numpy's `align`, which pads as a C compiler does, in nested fields too. */
  typeOf(node: PythonNode, isAligned: boolean): Shaped {
    if (node.kind === 'list')
      return this.#struct(
        node.items.map((item, i) => this.#field(item, i, isAligned)),
        isAligned,
      );
    if (node.kind === 'dict') return this.#fromDict(node, isAligned);
    if (node.kind === 'tuple' && node.items.length === 2)
      return this.#repeated(this.typeOf(node.items[0], isAligned), node.items[1]);
    if (node.kind === 'value' && typeof node.value === 'string') return this.#fromText(node, node.value, isAligned);
    if (node.kind === 'name') {
      const name = node.name.replace(/^(np|numpy)\./, '');
      // A short name such as `f` or `u4` is a variable here, not a type's code.
      if (/^[a-z]{3}/.test(name)) return this.#scalar(node, '', name);
      this.fail(node, `${quoted(name)} is a variable. Write its dtype in its place, as no code is run.`);
    }
    if (node.kind !== 'call' || !/^((np|numpy)\.)?dtype$/.test(node.name) || node.items.length === 0) {
      this.fail(node, "A type was expected here, such as '<u4', np.float32 or a list of fields.");
    }
    for (const [keyword, value] of node.keywords) {
      if (!['align', 'copy', 'metadata'].includes(keyword))
        this.fail(value, `dtype has no argument ${quoted(keyword)}.`);
    }
    return this.typeOf(node.items[0], this.#switch(node.keywords.get('align') ?? node.items.at(1)));
  }

  #field(node: PythonNode, index: number, isAligned: boolean): Part {
    if (node.kind !== 'tuple' || node.items.length < 2 || node.items.length > 3) {
      this.fail(node, "A field is ('name', type) or ('name', type, shape).");
    }
    const [label, written, shape] = node.items;
    const [title, name] =
      label.kind === 'tuple' && label.items.length === 2
        ? label.items.map((item) => this.#text(item))
        : [undefined, this.#text(label)];
    const type = shape ? this.#repeated(this.typeOf(written, isAligned), shape) : this.typeOf(written, isAligned);
    // A dtype's `descr` writes its padding as void fields with no name.
    const isPadding = name === '' && typeof type.dtype.type === 'string' && type.dtype.type.startsWith('bytes');
    return { node, name: isPadding ? '' : name || `f${index}`, title, type };
  }

  #fromDict(node: PythonNode & { kind: 'dict' }, isOuterAligned: boolean): Shaped {
    const entries = new Map<string, PythonNode>();
    for (const [key, value] of node.entries) {
      if (!DICT_KEYS.includes(this.#text(key))) this.fail(key, `The keys of a dtype are ${DICT_KEYS.join(', ')}.`);
      entries.set(this.#text(key), value);
    }
    const listOf = (key: string, length?: number): PythonNode[] => {
      const list = entries.get(key) ?? this.fail(node, `The key ${quoted(key)} is missing.`);
      if (list.kind !== 'list' && list.kind !== 'tuple') this.fail(list, 'A list was expected here.');
      return list.items.length === (length ?? list.items.length)
        ? list.items
        : this.fail(list, 'This needs one item for each name.');
    };
    const isAligned = isOuterAligned || this.#switch(entries.get('aligned'));
    const names = listOf('names');
    const formats = listOf('formats', names.length);
    const [offsets, titles] = ['offsets', 'titles'].map((key) => (entries.has(key) ? listOf(key, names.length) : []));
    const parts = names.map((name, i): Part => {
      const title = titles.at(i);
      return {
        node: name,
        name: this.#text(name) || `f${i}`,
        title: title?.kind === 'value' && typeof title.value === 'string' ? title.value : undefined,
        type: this.typeOf(formats[i], isAligned),
        offset: offsets.length > 0 ? this.#whole(offsets[i]) : undefined,
      };
    });
    return this.#struct(parts, isAligned, entries.get('itemsize'));
  }

  /** One type such as `<f4` or `(2,3)u1`, or several with commas between them. */
  #fromText(node: PythonNode, text: string, isAligned: boolean): Shaped {
    const types: Shaped[] = [];
    let isList = false;
    for (let at = 0; at < text.length || at === 0;) {
      TYPE_TEXT.lastIndex = at;
      const [whole, before, axes, count, after, name, comma] =
        TYPE_TEXT.exec(text) ?? this.fail(node, `${quoted(text)} is no type of numpy.`);
      at += whole.length;
      isList ||= comma !== '';
      const type = this.#scalar(node, before || after, name);
      const shape = (axes ?? count)?.match(/\d+/g)?.map(Number) ?? [];
      types.push(this.#shaped(node, type, shape, count !== undefined));
    }
    return isList
      ? this.#struct(
          types.map((type, i) => ({ node, name: `f${i}`, type })),
          isAligned,
        )
      : types[0];
  }

  #scalar(node: PythonNode, order: string, name: string): Shaped {
    const { code, variesByMachine } = protocolName(name);
    if (/^(O\d*|object_?|T)$/.test(code))
      this.fail(node, 'A Python object is not stored in the record, so it cannot be read.');
    const ordered = (order === '<' || order === '>' ? order : this.nativeOrder) + code;
    const dtype = (/\d/.test(code) && scalarOf(ordered)) || this.fail(node, `${quoted(name)} is no type of numpy.`);
    if (variesByMachine) this.notes.add(`${quoted(name)} is taken to have ${dtype.size} bytes, as on 64-bit Linux.`);
    checkLimit('bytes', dtype.size, node, this.fail);
    const align = /^[SaV]/.test(code)
      ? 1
      : code.startsWith('U')
        ? 4
        : code.startsWith('c')
          ? dtype.size / 2
          : dtype.size;
    return { dtype, shape: [], align, flexible: dtype.size === 0 ? ordered.slice(0, 2) : undefined };
  }

  #repeated(type: Shaped, node: PythonNode): Shaped {
    const isTuple = node.kind === 'tuple' || node.kind === 'list';
    return this.#shaped(
      node,
      type,
      (isTuple ? node.items : [node]).map((axis) => this.#whole(axis)),
      !isTuple,
    );
  }

  /** A bare number after a type with no length is its length, as in `('S', 8)`, and otherwise it is a shape. */
  #shaped(node: PythonNode, type: Shaped, axes: number[], isBare: boolean): Shaped {
    if (type.flexible && isBare) return this.#scalar(node, type.flexible[0], `${type.flexible[1]}${axes[0]}`);
    const shape = [...axes, ...type.shape];
    checkLimit('bytes', Math.max(1, type.dtype.size) * product(shape.map((axis) => axis || 1)), node, this.fail);
    return { ...type, shape };
  }

  #struct(parts: Part[], isAligned: boolean, itemsize?: PythonNode): Shaped {
    const list = new FieldList();
    const names = new Names();
    const taken = new Set<string>();
    const roundUp = (value: number, unit: number): number => (isAligned ? Math.ceil(value / unit) * unit : value);
    let end = 0;
    let align = 1;
    for (const { node, name, title, type, offset = roundUp(end, type.align) } of parts) {
      if (name !== '' && taken.has(name)) this.fail(node, `An earlier field is named ${quoted(name)} too.`);
      taken.add(name);
      const size = type.dtype.size * product(type.shape);
      end = Math.max(end, offset + size);
      checkLimit('bytes', end, node, this.fail);
      if (isAligned) align = Math.max(align, type.align);
      if (name === '' || size === 0) continue;
      const dtype =
        title === undefined ? type.dtype : { ...type.dtype, options: { ...type.dtype.options, note: title } };
      const [first, ...overlaid] = member(names, name, dtype, type.shape, offset);
      list.add(offset, size, first);
      for (const made of overlaid) list.addInPlace(made);
    }
    const size = itemsize ? this.#whole(itemsize) : roundUp(end, align);
    if (itemsize && size < end) this.fail(itemsize, `The fields need ${end} bytes, which is more than this.`);
    return { dtype: { type: list.finish(size), size }, shape: [], align, isStruct: true };
  }

  #text(node: PythonNode): string {
    return node.kind === 'value' && typeof node.value === 'string'
      ? node.value
      : this.fail(node, 'A text in quotes was expected here.');
  }

  #whole(node: PythonNode): number {
    const value = node.kind === 'value' && typeof node.value === 'number' ? node.value : -1;
    if (value < 0) this.fail(node, 'A whole number was expected here. No code is run.');
    checkLimit('bytes', value, node, this.fail);
    return value;
  }

  #switch(node: PythonNode | undefined): boolean {
    return (
      node !== undefined &&
      (node.kind === 'value' ? Boolean(node.value) : this.fail(node, 'True or False was expected here.'))
    );
  }
}
