/** Writes a placed record as a descriptor. */
import { Names } from '../../formats/fields';
import { nameReference } from '../../layout/expression/parse';
import { field, padding } from '../../layout/fields';
import type { Amount, Descriptor, Field } from '../../layout/format';
import { quoted } from '../../messages/wording';
import type { Fail } from '../text-place';
import { conditionsText, enumOf, nameExpression } from './conditions';
import type { Item } from './items';
import { checkLimit } from './limits';
import { endOf, flattened, type Placed } from './placement';
import type { Word } from './words';

/** An OCCURS DEPENDING ON within these bounds becomes columns, which are empty past its count. A larger one is one cell. */
const MOST_OCCURRENCES = 200;
const MOST_COLUMNS = 1000;

/** A count is looked for among this many of the latest items of its name. */
const MOST_NAMESAKES = 1000;

export interface FieldChoices {
  /** Whether the items after an OCCURS DEPENDING ON move up when it is short. */
  slides: boolean;
  /** Expressions for the bytes that a record has and the offset of its end, given when it may stop before its last item. */
  extent?: { length: string; end: string };
}

/** A field that has been written, so that later ones can refer to it. */
interface Written {
  placed: Placed;
  /** The groups that enclose it, outermost first, and then itself, each with its field's name. */
  path: { placed: Placed; name: string }[];
  made: Field;
}

interface Made {
  fields: Descriptor;
  /** The tables by which the fields may fall short of their largest size, or null if no expression can say how far. */
  shortfalls: Shortfall[] | null;
}

export class FieldWriter {
  readonly notes: string[] = [];
  /** Whether an item comes after an OCCURS DEPENDING ON, so that its place is a matter of convention. */
  hasItemsAfterTable = false;
  /** The offset at which the first OCCURS DEPENDING ON ends. */
  #tableEnd = Infinity;
  #fieldCount = 0;
  readonly #written = new Map<string, Written[]>();

  constructor(
    private readonly record: Placed,
    private readonly choices: FieldChoices,
    private readonly fail: Fail,
  ) {}

  describe(): Descriptor {
    return this.#group(this.record, []).fields;
  }

  #group(group: Placed, path: Written['path']): Made {
    const fields: Descriptor = [];
    const names = new Names();
    let shortfalls: Shortfall[] | null = [];
    /** The shortfalls before the last item that has bytes of its own. */
    let beforeArea: Shortfall[] | null = [];
    let cursor: number | undefined = group.offset;
    let furthest = group.offset;
    for (const placed of group.children) {
      const { item, offset, redefined } = placed;
      if (!redefined) beforeArea = shortfalls;
      this.#checkPlace(placed);
      let at: Amount | undefined;
      if (cursor === furthest && offset > furthest) fields.push(padding(offset - furthest));
      else if (offset !== cursor) at = this.#offsetExpression(offset - group.offset, beforeArea, path, item);

      const name = flattened(placed).some((part) => part.storage && part.item.name)
        ? names.claim(item.name ?? 'FILLER')
        : '';
      const made = this.#item(placed, [...path, { placed, name }], names, at);
      fields.push(...made.fields);
      checkLimit('fields', (this.#fieldCount += made.fields.length), (message) => this.fail(item.place, message));
      const varies = made.shortfalls?.length !== 0;
      // An area that is read in several ways keeps its largest size.
      const { isShared } = placed;
      if (varies && this.choices.slides && !isShared)
        shortfalls = shortfalls && made.shortfalls && [...shortfalls, ...made.shortfalls];
      cursor = varies && (isShared || !this.choices.slides) ? undefined : endOf(placed);
      furthest = Math.max(furthest, endOf(placed));
      if (cursor === undefined) {
        fields.push(
          field('', 'pad[0]', { at: this.#offsetExpression(furthest - group.offset, beforeArea, path, item) }),
        );
        cursor = furthest;
      }
    }
    const slack = group.offset + group.size - furthest;
    if (slack > 0) {
      const at =
        cursor === furthest ? undefined : this.#offsetExpression(furthest - group.offset, shortfalls, path, group.item);
      fields.push(field('', `pad[${slack}]`, { at }));
    }
    return { fields, shortfalls };
  }

  #checkPlace({ item, offset, storage, align }: Placed): void {
    if (!storage || offset < this.#tableEnd) return;
    this.hasItemsAfterTable = true;
    if (align > 1 && this.choices.slides) {
      this.fail(item.place, 'It is SYNCHRONIZED and follows an OCCURS DEPENDING ON, so its slack bytes are not known.');
    }
  }

  #item(placed: Placed, path: Written['path'], names: Names, at: Amount | undefined): Made {
    const { item, storage, size, count } = placed;
    const { name } = path[path.length - 1];
    const outer = path.slice(0, -1);
    const counter = item.occurs?.counter && this.#counterOf(placed, path);
    const inner = storage || (name === '' && !hasTable(placed)) ? undefined : this.#group(placed, path);
    if (counter) this.#tableEnd = Math.min(this.#tableEnd, endOf(placed));
    const varies = inner !== undefined && inner.shortfalls?.length !== 0;
    if (varies && item.occurs) this.hasItemsAfterTable = true;
    const shortfalls =
      varies && item.occurs ? null : counter ? [{ counter, count, size }] : inner ? inner.shortfalls : [];
    const times = counter && this.#reference(counter, outer, item);

    const type = inner?.fields ?? storage?.type;
    if (type === undefined || (name === '' && !inner)) {
      return { fields: [field('', `pad[${times ? `${times} * ${size}` : size * count}]`, { at })], shortfalls };
    }
    const own = name || names.claim('FILLER');
    const named = storage && enumOf(item.conditions, storage);
    const options = { ...storage?.options, enum: named, note: named ? undefined : conditionsText(item.conditions) };
    // A field that is absent moves nothing, so the place of one that may be is set before it.
    const mayBeAbsent = times !== undefined || (this.choices.extent && storage && storage.holds !== 'text');
    const before = mayBeAbsent && at !== undefined ? [field('', 'pad[0]', { at })] : [];
    const place = mayBeAbsent ? undefined : at;
    const room = this.#roomFor(placed, path, before);
    const fits = (occurrences: number): string | undefined => room && `${room} >= ${occurrences * size}`;
    if (item.occurs && mayBeAbsent && count <= MOST_OCCURRENCES && columnsOf(placed) <= MOST_COLUMNS) {
      const occurrence = (_: unknown, i: number): Field => {
        const tests = [times && `${times} > ${i}`, fits(i + 1)];
        return field(`${own}[${i}]`, type, { if: tests.filter(Boolean).join(' && '), ...options });
      };
      return { fields: [...before, ...Array.from({ length: count }, occurrence)], shortfalls };
    }
    if (item.occurs) {
      const wanted = times ?? count;
      const present = room
        ? `${room} >= ${wanted} * ${size} ? ${wanted} : ${room} > 0 ? (${room}) / ${size} : 0`
        : wanted;
      return { fields: [...before, field(own, type, { at: place, count: present, ...options })], shortfalls };
    }

    const made = field(own, type, { at: place, if: fits(1), ...options });
    if (!storage) return { fields: [made], shortfalls };
    const key = item.name?.toUpperCase();
    if (key) this.#written.set(key, [...(this.#written.get(key) ?? []).slice(-MOST_NAMESAKES), { placed, path, made }]);
    const value = named ? undefined : nameExpression(item.conditions, storage, nameReference(own));
    const naming: Descriptor = value ? [[names.claim(`${own}-88`), 'calc', { value }]] : [];
    return { fields: [...before, made, ...naming], shortfalls };
  }

  /**
   * An expression for the bytes from a number to the end of a record that may be short. Past that end, text reads as
   * blank by itself, but a number would read as 0. Where the number's place varies, a hidden field is added to `before`.
   */
  #roomFor({ storage, offset }: Placed, path: Written['path'], before: Descriptor): string | undefined {
    const { extent } = this.choices;
    if (!extent || !storage || storage.holds === 'text') return undefined;
    const isFixed = offset < this.#tableEnd && !path.slice(0, -1).some(({ placed }) => placed.item.occurs);
    if (isFixed) return `${extent.length} - ${offset}`;
    const name = `room for ${path[path.length - 1].name}`;
    before.push([name, 'calc', { value: `${extent.end} - $at`, hidden: true }]);
    return nameReference(name);
  }

  /** Gives undefined for a counter that the record lacks, if the table can be read in full without it. */
  #counterOf(table: Placed, path: Written['path']): Written | undefined {
    const [word, ...qualifiers] = table.item.occurs?.counter ?? [];
    const found = (this.#written.get(word.text.toUpperCase()) ?? []).filter(({ placed }) =>
      isQualified(placed.item, qualifiers),
    );
    if (found.length > 1) this.fail(word, `Several items are named ${quoted(word.text)}. Say which with OF.`);
    if (found.length === 0) {
      const missing = `${quoted(word.text)} is no earlier item of this record`;
      const isLast =
        endOf(table) === this.record.size && path.every(({ placed }) => placed === table || !placed.item.occurs);
      if (!isLast && this.choices.slides)
        this.fail(word, `${missing}, so the places of the items after the table are not known.`);
      this.notes.push(
        `${missing}, so all ${table.count} occurrences of ${quoted(table.item.name ?? 'FILLER')} are shown.`,
      );
      return undefined;
    }
    const [counter] = found;
    if (counter.placed.storage?.holds !== 'integer') this.fail(word, `${quoted(word.text)} is no whole number.`);
    // Bytes that are read in several ways need not be a count in every record.
    if (![...counter.path, ...path].some(({ placed }) => placed.isShared)) {
      const self = nameReference(counter.path[counter.path.length - 1].name);
      counter.made[2] = { check: `${self} >= 0 && ${self} <= ${table.count}`, ...counter.made[2] };
    }
    return counter;
  }

  /** How a field in the group at `outer` refers to `counter`. */
  #reference({ path }: Written, outer: Written['path'], user: Item): string {
    const own = path.filter((step, depth) => step.placed !== outer[depth]?.placed);
    if (own.some(({ placed }) => placed.item.occurs)) this.fail(user.place, 'Its count lies in another table.');
    return nameReference(own.map(({ name }) => name).join('.'));
  }

  #offsetExpression(offset: number, shortfalls: Shortfall[] | null, path: Written['path'], item: Item): Amount {
    if (!shortfalls)
      this.fail(item.place, 'Its place depends on tables inside a table, which Bytegrid cannot work out.');
    const least = shortfalls.reduce((left, { count, size }) => left - count * size, offset);
    const terms = shortfalls.map(({ counter, size }) => `${this.#reference(counter, path, item)} * ${size}`);
    return terms.length === 0 ? offset : [least, ...terms].join(' + ');
  }
}

/** A table that takes `counter` times `size` bytes, of at most `count` times `size`. */
interface Shortfall {
  counter: Written;
  count: number;
  size: number;
}

const hasTable = (placed: Placed): boolean =>
  flattened(placed).some((part) => part !== placed && part.item.occurs?.counter);

function columnsOf({ count, children }: Placed): number {
  return count * (children.reduce((sum, child) => sum + columnsOf(child), 0) || 1);
}

function isQualified({ parent }: Item, qualifiers: Word[]): boolean {
  if (qualifiers.length === 0 || !parent) return qualifiers.length === 0;
  return isQualified(parent, qualifiers.slice(Number(parent.name?.toUpperCase() === qualifiers[0].text.toUpperCase())));
}
