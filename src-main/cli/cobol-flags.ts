/** The flags that go with a COBOL copybook. Each gives the setting of its own name. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { COBOL_CHOICES } from '../importers/cobol/settings';

export function withCobolFlags(command: Command): Command {
  const choice = (flag: string, choices: readonly string[], meaning: string): Option =>
    new Option(flag, meaning).choices(choices).argParser((text) => {
      // JCL writes RECFM in capitals, and its FB is F to anyone who reads the bytes.
      const word = text.toLowerCase().replace(/^fb$/, 'f');
      if (!choices.includes(word)) throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
      return word;
    });
  return command
    .addOption(choice('--recfm <FORMAT>', COBOL_CHOICES.recfm, "a copybook's records: fixed, variable, or in blocks"))
    .addOption(choice('--rdw <STYLE>', COBOL_CHOICES.rdw, 'how a variable record gives its length'))
    .addOption(choice('--odo <STYLE>', COBOL_CHOICES.odo, 'how OCCURS DEPENDING ON is stored'))
    .addOption(choice('--floats <STYLE>', COBOL_CHOICES.floats, 'what COMP-1 and COMP-2 are'))
    .addOption(choice('--binary-size <SIZES>', COBOL_CHOICES.binarySize, 'the bytes that COMP items can take'));
}
