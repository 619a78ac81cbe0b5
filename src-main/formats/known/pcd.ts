/** Binary PCD point clouds: the Point Cloud Library's The PCD (Point Cloud Data) file format, versions 0.5 to 0.7. */
import { field, padding } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { plural, quoted } from '../../messages/wording';
import { decoded } from '../block';
import { fieldsOf, Names } from '../fields';
import { damaged, notRead, type KnownFormat } from '../known-format';
import { readLines, restOf, wholeNumber } from '../text-header';
import { paddingAfter } from '../trailer';

const SHOWN = ['VERSION', 'WIDTH', 'HEIGHT', 'VIEWPOINT', 'POINTS', 'DATA'];

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, head }) {
    const opening = head.split('\n').filter((line) => !/^\s*(#|$)/.test(line));
    const has = (pattern: RegExp): boolean => opening.slice(0, 4).some((line) => pattern.test(line));
    if (!has(/^(FIELDS|COLUMNS)\s/) || !has(/^SIZE\s+\d/)) return null;
    const { lines, end } = readLines(source, 'PCD', 'DATA');
    const entries = new Map(lines.map(({ words }) => [words[0], words.slice(1)]));
    const [form = ''] = entries.get('DATA') ?? [];
    if (form === 'ascii') throw notRead('a PCD file in text form (ASCII)', 'Save it as binary PCD.');
    if (form === 'binary_compressed') throw notRead('a compressed PCD file', 'Save it as plain binary PCD.');
    if (form !== 'binary') throw damaged('PCD', `its DATA is ${quoted(form)}`);

    const number = (key: string): number => wholeNumber(entries.get(key)?.[0], 'PCD', `its ${key}`);
    const count = entries.has('POINTS') ? number('POINTS') : number('WIDTH') * number('HEIGHT');
    if (!Number.isSafeInteger(count)) throw damaged('PCD', 'it claims more points than any file can hold');
    const header = SHOWN.flatMap((key): Descriptor => {
      const line = lines.findLast(({ words }) => words[0] === key);
      const rest = line && restOf(line);
      return rest ? [[key.toLowerCase(), `char[${rest.length}]`, { at: rest.at, trim: true }]] : [];
    });
    const { record, size } = pointOf(entries);
    return { name: 'PCD point cloud', start: end, count, ...paddingAfter(source, end + count * size), header, record };
  },
};

function pointOf(entries: Map<string, string[]>): { record: Descriptor; size: number } {
  const given = entries.get('FIELDS') ?? entries.get('COLUMNS') ?? [];
  if (given.length === 0 || given.length > 2 ** 14) throw damaged('PCD', `it has ${plural(given.length, 'field')}`);
  const names = new Names();
  const claimed = given.map((name) => (name === '_' ? '' : names.claim(decoded(name))));
  let offset = 0;
  const record = claimed.flatMap((name, i): Descriptor => {
    const of = `of the field ${quoted(given[i])}`;
    const size = wholeNumber(entries.get('SIZE')?.[i], 'PCD', `the SIZE ${of}`);
    const count = entries.has('COUNT') ? wholeNumber(entries.get('COUNT')?.[i], 'PCD', `the COUNT ${of}`) : 1;
    const type = `${entries.has('TYPE') ? entries.get('TYPE')?.[i]?.toLowerCase() : 'f'}${size * 8}`;
    if (!/^([iu]8|[iuf](16|32|64))$/.test(type)) throw damaged('PCD', `the TYPE and SIZE ${of} make no known number`);
    const at = offset;
    offset += size * count;
    if (offset > 2 ** 32) throw damaged('PCD', `the COUNT ${of} is too large`);
    if (name === '') return [padding(size * count)];
    if (count !== 1) return [[name, `${type}[${count}]`]];
    if (size !== 4 || !/^rgba?$/.test(name)) return [[name, type]];
    // A colour is four bytes, whatever number they are declared to be.
    const [blue, green, red] = ['blue', 'green', 'red'].map((part) => names.claim(part));
    const last = name === 'rgba' ? field(names.claim('alpha'), 'u8') : padding(1);
    return [[name, type], [blue, 'u8', { at }], ...fieldsOf('u8', `${green} ${red}`), last];
  });
  return { record, size: offset };
}
