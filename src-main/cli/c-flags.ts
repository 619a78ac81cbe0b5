/** The flags that go with C source. Each gives the setting of its own name. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ABIS } from '../c-import/abi';
import { OWN_SIZE, PACKINGS } from '../c-import/settings';

export function withCFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--abi <ABI>', 'the target that C was compiled for; by default what it suggests, or sysv64').choices(
        ABIS,
      ),
    )
    .option('-I, --include-dir <DIR>', "look for C's includes in this folder and below; may be repeated", collect)
    .option('-D, --define <NAME[=VALUE]>', 'define a macro for C; may be repeated', collect)
    .option('-U, --undefine <NAME>', 'say that a macro is not defined; may be repeated', collect)
    .option('--pack <N>', 'lay C out as under #pragma pack(N)', packing)
    .option('--tag <FIELD>', 'make a table of each kind of message that this field of the struct tells')
    .option(
      '--message <VALUE=NAME>',
      'pair a value of the tag with a union member or a struct; may be repeated',
      collect,
    )
    .option('--message-size <EXPR>', `the bytes of a whole message, such as "length + 3", or "${OWN_SIZE}"`)
    .option('--array <FIELD>', 'make a row of each element of this array of the struct')
    .option('--array-count <FIELD>', 'the field that says how many elements are in use');
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function packing(text: string): number {
  const bytes = PACKINGS.find((choice) => String(choice) === text);
  if (bytes === undefined) throw new InvalidArgumentError(`Allowed choices are ${PACKINGS.join(', ')}.`);
  return bytes;
}
