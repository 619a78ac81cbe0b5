/** Says in words what was found in a capture. */
import { grouped, plural } from '../../../messages/wording';
import type { Finding } from '../guesses';
import type { Capture } from './capture';
import { endOf, type HeaderField, type LengthRule } from './frames';
import { hex, type Described } from './layout';

const spelled = (bytes: number[]): string => bytes.map((byte) => hex(byte, 1)).join(' ');

const orderOf = (size: number, little: boolean): string =>
  size === 1 ? '' : little ? ', little-endian' : ', big-endian';

const placed = ({ at, size, little }: HeaderField): string =>
  `u${size * 8}${size === 1 ? '' : little ? 'le' : 'be'} at byte ${at}`;

function counts({ field, unit, extra }: LengthRule, { trailerSize, sync }: Capture, headerSize: number): string {
  if (unit > 1) return `units of ${unit} bytes, to which the frame adds ${extra}`;
  const meanings: [extra: number, text: string][] = [
    [headerSize + trailerSize, 'the payload'],
    [0, 'the whole frame'],
    [endOf(field), 'all that follows it'],
    [sync.length, 'all but the sync word'],
    [endOf(field) + trailerSize, 'from its end to the end of the payload'],
  ];
  return meanings.find(([bytes]) => bytes === extra)?.[1] ?? `all but ${plural(extra, 'byte')} of the frame`;
}

export function findingsOf(capture: Capture, { kinds, headerSize }: Described): Finding[] {
  const { sync, rule, kind, samples, checksum, endBytes, escaping } = capture;
  const texts = {
    Framing: escaping?.toUpperCase(),
    'Sync word': spelled(sync),
    Length:
      rule?.by === 'length'
        ? `${placed(rule.field)}, which counts ${counts(rule, capture, headerSize)}`
        : rule && (rule.by === 'kind' ? 'set by the kind' : `always ${plural(rule.size, 'byte')}`),
    Kind: kind && `${placed(kind)}, with ${plural(kinds, 'value')}`,
    Count: samples && `${placed(samples.count)}, of ${samples.size}-byte samples from byte ${samples.start}`,
    Checksum: checksum
      ? `${checksum.algorithm.name} from byte ${checksum.from}${orderOf(checksum.algorithm.size, checksum.little)}`
      : 'none found',
    'End bytes': spelled(endBytes),
  };
  return Object.entries(texts).flatMap(([label, text]) => (text ? [{ label, text }] : []));
}

export function summaryOf(
  capture: Capture,
  { kinds }: Described,
  passed: number,
  total: number,
  isSample: boolean,
): string {
  const { sync, escaping, samples, checksum, kind } = capture;
  const noun = samples ? 'block' : 'frame';
  const what = escaping
    ? `${escaping.toUpperCase()} frames`
    : samples
      ? 'Blocks of samples'
      : `Frames that start with ${spelled(sync)}`;
  const parts = [what, kind && plural(kinds, 'kind'), checksum?.algorithm.name].filter(Boolean);
  return `${parts.join(', ')}: ${grouped(passed)} of ${plural(total, noun)} pass${isSample ? ' in a sample' : ''}`;
}
