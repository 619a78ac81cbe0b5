/** MetaTrader 4 price history: MetaQuotes' HistoryHeader, with RateInfo (version 400) or MqlRates (401). */
import { padding } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { Block } from '../block';
import { fieldsOf } from '../fields';
import type { KnownFormat } from '../known-format';

const HEADER = 148;
const TIME = { time: 'unix-s', note: "The start of the bar, on the broker's clock" } as const;

const BARS: Record<number, Descriptor | undefined> = {
  400: [['time', 'u32', TIME], ...fieldsOf('f64', 'open low high close volume')],
  401: [
    ['time', 'i64', TIME],
    ...fieldsOf('f64', 'open high low close'),
    ['tick_volume', 'i64'],
    ['spread', 'i32', { unit: 'points' }],
    ['real_volume', 'i64'],
  ],
};

export const format: KnownFormat = {
  hasSignature: false,
  read({ source, extension }) {
    if (source.size < HEADER) return null;
    const header = new Block(source, 'HST', 0, HEADER);
    const record = BARS[header.u32(0)];
    const period = header.u32(80);
    const digits = header.u32(84);
    const isText = /^[ -~\xa9]*$/.test(header.text(4, 64)) && /^[ -~]{3,}$/.test(header.text(68, 12));
    const isSensible = isText && period > 0 && period < 2 ** 20 && digits <= 12;
    if (!record || !(isSensible || extension === 'hst')) return null;
    return {
      name: 'MetaTrader history',
      header: [
        ['version', 'i32'],
        ['copyright', 'char[64]', { encoding: 'windows-1252' }],
        ['symbol', 'char[12]'],
        ['period', 'i32', { unit: 'min' }],
        ['digits', 'i32'],
        ...fieldsOf('u32', 'created last_sync', { time: 'unix-s' }),
        padding(52),
      ],
      record,
    };
  },
};
