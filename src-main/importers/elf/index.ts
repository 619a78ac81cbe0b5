/** Structs from the DWARF debug information of an ELF file, where the compiler has already placed every member. */
import { isDeepStrictEqual } from 'node:util';
import { preferNatural } from '../../c-import/natural';
import { BytegridError, fromFault } from '../../messages/errors';
import type { Layout } from '../../layout/format';
import { plural, quoted } from '../../messages/wording';
import { FileSource } from '../../source/file';
import type { FileStamp } from '../../source/stamp';
import type { Imported, Importer, ImportSettings, Offer } from '../importer';
import { resultOf } from '../result';
import { Program, type Variant } from './program';

/** The window imports again on every choice of a struct, so the last file's catalogue is kept for a while. */
const KEEP_MS = 120_000;
let kept: { key: FileStamp | null; program: Promise<Program>; timer: NodeJS.Timeout } | undefined;

const MOST_OFFERS = 4;

export const read: Importer = async ({ path = '', name = path, settings }) => {
  const named = (message: string): string => `${name}: ${message}`;
  try {
    const imported = importFrom(await programAt(path), settings);
    const { result } = imported;
    if (result.ok) return imported;
    return { ...imported, result: { ok: false, fault: { ...result.fault, message: named(result.fault.message) } } };
  } catch (error) {
    throw error instanceof BytegridError && error.kind === 'layout'
      ? new BytegridError('layout', named(error.message))
      : error;
  }
};

async function programAt(path: string): Promise<Program> {
  const source = FileSource.open(path);
  try {
    const key = source.recipe.stamp;
    clearTimeout(kept?.timer);
    const program = kept && isDeepStrictEqual(kept.key, key) ? kept.program : Program.read(source);
    kept = { key, program, timer: setTimeout(() => (kept = undefined), KEEP_MS).unref() };
    return await program;
  } finally {
    source.close();
  }
}

export function importFrom(program: Program, settings: ImportSettings): Imported {
  const notes = [...program.notes];
  const offers: Offer[] = [];
  const variantNames: string[] = [];
  let struct = settings.struct ?? likeliest(program);

  function choose(typed: string, setting: 'struct' | 'header'): Layout {
    const [wanted, file] = typed.split(/@(?=[^@]*$)/);
    const name = program.resolve(wanted);
    const { variants, unchecked } = program.variants(name);
    const chosen = file === undefined ? variants[0] : variants.find((variant) => variant.name === `${name}@${file}`);
    if (setting === 'struct') struct = file === undefined ? name : `${name}@${file}`;
    if (variants.length > 1 || file !== undefined) variantNames.push(...variants.map((variant) => variant.name));
    if (!chosen)
      throw new BytegridError('layout', `There is no ${quoted(typed)}. There are: ${variantNames.join(', ')}.`);
    if (file === undefined)
      offers.push(...variants.slice(1, 1 + MOST_OFFERS).map((other) => offerOf(chosen, other, setting)));
    if (!chosen.result.ok) throw fromFault(chosen.result.fault);
    const layout = chosen.result.value;
    if (layout.note) notes.push(layout.note);
    if (unchecked > 0)
      notes.push(`Whether ${plural(unchecked, 'further definition')} of ${quoted(name)} agree was not checked.`);
    return layout;
  }

  const result = resultOf(() => {
    const layout = choose(struct, 'struct');
    if (settings.header === undefined) return preferNatural(layout);
    return { ...layout, header: choose(settings.header, 'header').record };
  });
  return { structs: [...new Set(variantNames), ...program.structs], struct, result, notes, offers };
}

function offerOf(chosen: Variant, other: Variant, setting: 'struct' | 'header'): Offer {
  return {
    text: `This is ${quoted(chosen.name)}. The program has a different struct of that name, ${quoted(other.name)}.`,
    label: `Use ${other.name}`,
    flags: `--${setting} "${other.name}"`,
    change: { [setting]: other.name },
  };
}

/** The first struct that is named like a record, or else the first of all. */
function likeliest({ structs }: Program): string {
  const words = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1 $2').replaceAll('_', ' ');
  const isLikely = (name: string): boolean =>
    /\b(rec|record|entry|row|sample|event|tick|frame|packet|pkt|msg|message|log)\b/i.test(words(name)) &&
    !/\b(std|header|hdr|config|cfg|ctx|context|handle)\b/i.test(words(name));
  return structs.find(isLikely) ?? structs[0];
}
