/** Reads the calls `crc`, `sum`, `xor` and `fletcher` in a layout's expression. */
import { CRC_MODELS, crcNamed, crcOf, fletcher, sum, WIDEST_CRC, xor, type Checksum } from './checksums';
import type { Evaluator } from './expression/evaluate';
import type { Expression } from './expression/parse';
import { mistakeAt } from './expression/tokens';
import type { Call } from './plan';
import { didYouMean, quoted } from '../messages/wording';

const SUMS = new Map(Object.entries({ sum, xor, fletcher }));

/** Gives undefined for a call to any other function. `compile` checks an argument, and tells whether it is constant. */
export function checksumCall(
  call: Expression & { kind: 'call' },
  source: string,
  compile: (argument: Expression) => Evaluator<never>,
): Call | undefined {
  const { name, args } = call;
  if (name !== 'crc' && !SUMS.has(name)) return undefined;
  const fail = (message: string): never => {
    throw mistakeAt(source, call, message);
  };
  const evaluators = args.map(compile);
  const model = evaluators.slice(0, -2);
  const hasRange = args.length >= 2 && evaluators.slice(-2).every(({ type }) => type === 'integer');
  const checksum = !hasRange ? null : name === 'crc' ? crcFrom(model, fail) : model.length === 0 && SUMS.get(name);
  if (checksum) return { kind: 'checksum', checksum, from: args[args.length - 2], to: args[args.length - 1] };
  if (name !== 'crc') return fail(`${name} takes two offsets in the record, as in ${name}(2, $at).`);
  return fail(
    "crc takes a name and two offsets in the record, as in crc('CRC-16/MODBUS', 2, $at), " +
      'or else crc(width, poly, init, reflected, xorout, from, to) with a fixed model.',
  );
}

function crcFrom(model: Evaluator<never>[], fail: (message: string) => never): Checksum | null {
  const name = model[0]?.constant?.value;
  if (model.length === 1 && typeof name === 'string') {
    const names = CRC_MODELS.flatMap((known) => [known.name, ...known.aliases]);
    const hint = (): string => didYouMean(name, names) || " The names are the RevEng catalogue's, such as CRC-32.";
    return crcOf(crcNamed(name) ?? fail(`There is no CRC named ${quoted(name)}.${hint()}`));
  }
  const numbers = model
    .flatMap(({ type, constant }) => (type === 'integer' ? (constant?.value ?? []) : []))
    .map(BigInt);
  if (model.length !== 5 || numbers.length !== 5) return null;
  const [width, poly, init, reflected, xorout] = numbers;
  if (width < 1 || width > WIDEST_CRC) fail(`The width of a CRC is from 1 to ${WIDEST_CRC} bits.`);
  // A polynomial is often written with its top bit, as in 0x11021.
  const low = poly >> width === 1n ? poly ^ (1n << width) : poly;
  if ([low, init, xorout].some((value) => value >> width !== 0n)) fail(`The CRC's numbers must fit in ${width} bits.`);
  const isReflected = reflected !== 0n;
  return crcOf({ width: Number(width), poly: low, init, refin: isReflected, refout: isReflected, xorout });
}
