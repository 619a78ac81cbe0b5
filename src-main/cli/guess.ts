import { guess } from '../formats/guess';
import { BytegridError } from '../messages/errors';
import { formatLayout } from '../layout/text';
import { packingOfFlag } from './given-layout';
import { Input } from './input';
import { note, print } from './terminal';

export async function guessCommand(file: string, flags: { unpack?: string }): Promise<void> {
  const input = new Input(file);
  try {
    const packing = packingOfFlag(flags) ?? 'auto';
    const source = await input.contents(packing);
    if (source.flaw) note(source.flaw.note);
    const { candidates, remark } = guess(source);
    const [best, ...others] = candidates;
    if (!best) throw new BytegridError('data', remark ?? 'No layout was found.');
    print(formatLayout({ ...best.layout, ...(input.unpackedAs && { unpack: input.unpackedAs }) }));
    note(`Best guess: ${best.summary}`);
    for (const { label, text } of best.findings) note(`  ${label}: ${text}`);
    for (const { summary } of others) note(`Also possible: ${summary}`);
    if (remark) note(remark);
  } finally {
    input.close();
  }
}
