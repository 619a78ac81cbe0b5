/** A fixed layout as plain nested fields with offsets, which is all that C and numpy can say. */
import { BytegridError } from '../../messages/errors';
import type { Node, Plan, ScalarNode, StructNode } from '../../layout/plan';
import { quoted } from '../../messages/wording';

export interface FixedStruct {
  readonly size: number;
  readonly fields: FixedField[];
}

export interface FixedField {
  readonly name: string;
  readonly offset: number;
  /** The size in bytes of all the field's elements together. */
  readonly size: number;
  /** The lengths of the field's array dimensions, the outermost first. */
  readonly lengths: number[];
  readonly element: ScalarNode | FixedStruct;
}

/** Padding and `calc` fields are left out. Fields that only some records have overlap, as in a union. */
export function fixedStructOf(plan: Plan, what: string): FixedStruct {
  const varies = (subject: string): never => {
    throw new BytegridError('layout', `${subject} varies from record to record, which ${what} cannot express.`);
  };

  const fieldsOf = (struct: StructNode): FixedField[] => {
    const placed = new Set(struct.runs.flatMap((run) => run.nodes));
    return struct.members.flatMap(({ name, offset, node }) => {
      const takesNoPart = node.kind === 'scalar' && (node.base.kind === 'calc' || node.base.kind === 'pad');
      if (node.pointer || node.filled) return varies(`The place of ${quoted(node.path)}`);
      const neverThere = offset === null && !placed.has(node);
      if (takesNoPart || neverThere || node.size === 0) return [];
      if (node.size === null) return varies(`The size of ${quoted(node.path)}`);
      return fieldAt(name, offset ?? varies(`The place of ${quoted(node.path)}`), node.size, node);
    });
  };

  const fieldAt = (name: string, offset: number, size: number, outer: Node): FixedField[] => {
    const lengths: number[] = [];
    let node = outer;
    while (node.kind === 'list' || node.kind === 'array') {
      if (node.kind === 'array' && node.members.some((member) => member.node.kind === 'scalar' && member.node.bits)) {
        // Neither language has arrays of bit-fields.
        return node.members.flatMap((part) =>
          fieldAt(`${name}[${part.name}]`, offset + (part.offset ?? 0), part.node.size ?? 0, part.node),
        );
      }
      lengths.push(node.kind === 'list' ? Number(node.count) : node.members.length);
      node = node.kind === 'list' ? node.element : node.members[0].node;
    }
    if (node.kind === 'scalar' && node.bits && node.wordsReversed) {
      const subject = `The bit-field ${quoted(node.path)} has the order ${orderName(node)}`;
      throw new BytegridError('layout', `${subject}, which ${what} cannot express.`);
    }
    if (node.kind === 'scalar') return node.base.kind === 'pad' ? [] : [{ name, offset, size, lengths, element: node }];
    return [{ name, offset, size, lengths, element: { size: node.size ?? 0, fields: fieldsOf(node) } }];
  };

  const fields = fieldsOf(plan.root);
  return { size: plan.stride ?? varies('The size of a record'), fields };
}

export function isStruct(element: ScalarNode | FixedStruct): element is FixedStruct {
  return 'fields' in element;
}

/** Whether C and numpy have an integer of this many bytes. */
export function isWordSize(size: number | null): boolean {
  return size === 1 || size === 2 || size === 4 || size === 8;
}

/** What a comment should say of a field: how to read it where its type does not tell, and what the layout says. */
export function remarksOn(element: ScalarNode | FixedStruct, isNative: boolean): string[] {
  if (isStruct(element)) return [];
  const { base, column, encoding } = element;
  const ordered = base.ordered && !element.bits;
  const show = column?.show;
  const remarks = [
    !isNative && base.meaning + (ordered ? `, ${orderName(element)}` : ''),
    base.gives === 'text' && encoding !== 'utf-8' && encoding,
    show && 'unit' in show && `time, ${show.unit}`,
    show?.kind === 'linear' && `x * ${show.scale} + ${show.add}`,
    show?.kind === 'decimal' && `(x * ${show.factor} + ${show.addend}) / 1e${show.places}`.replace('(x * 1 + 0)', 'x'),
    show?.kind === 'enum' && listed([...show.names].map(([value, name]) => `${value} = ${name}`)),
    show?.kind === 'flags' && listed(show.masks.map(([mask, name]) => `0x${mask.toString(16)} = ${name}`)),
    element.missing !== null && `${element.missing} means none`,
    column?.unit,
    column?.note,
  ];
  return remarks.flatMap((remark) => remark || []);
}

function orderName({ little, wordsReversed }: ScalarNode): string {
  if (wordsReversed) return little ? 'badc' : 'cdab';
  return little ? 'little-endian' : 'big-endian';
}

function listed(items: string[]): string {
  return items.slice(0, 16).join(', ') + (items.length > 16 ? ', ...' : '');
}

/** One line with nothing in it that could end a comment, or hide or reorder the text round it. */
export function commentText(remarks: readonly string[]): string {
  return remarks
    .join('; ')
    .replace(/[\p{C}\p{Z}]+/gu, ' ')
    .trim();
}

/** Hands out names that are not yet taken, by adding numbers. */
export class Names {
  private readonly next = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.next.set(name, 2);
  }

  take(wanted: string): string {
    let name = wanted;
    for (let number = this.next.get(wanted) ?? 2; this.next.has(name); this.next.set(wanted, ++number)) {
      name = `${wanted}_${number}`;
    }
    this.next.set(name, 2);
    return name;
  }
}
