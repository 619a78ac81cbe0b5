/** The commands and their flags. Each command's code is loaded only when it runs, which keeps start-up short. */
import { Command, Option } from 'commander';
import { version } from '../../package.json';
import { printError } from './standard-error';
import { withCFlags } from './c-flags';
import { withCobolFlags } from './cobol-flags';
import { print } from './terminal';

const FILE_HELP = 'the file to read, or - for standard input';

export async function runCommand(args: string[]): Promise<void> {
  const program = new Command('bytegrid')
    .description('Shows a binary file as a table, one row per record, and exports the rows.')
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      outputError: (text, write) => write(text.replace(/^error:/, 'bytegrid:')),
    })
    .addHelpText(
      'after',
      examples(
        'bytegrid rig.log --layout sample.h',
        'bytegrid export rig.log --layout rig.json -o rig.csv',
        'bytegrid info sound.wav',
        'bytegrid guess unknown.bin > unknown.json',
        'bytegrid export --help',
      ),
    );
  const electronArgs: string[] = [];
  addOpen(program, electronArgs);
  addExport(program);
  addReports(program);
  addLayouts(program);

  const opens = args[0] === 'open' || !program.commands.some((command) => command.name() === args[0]);
  const end = opens && args.includes('--') ? args.indexOf('--') : args.length;
  electronArgs.push(...args.slice(end + 1));
  await program.parseAsync(args.slice(0, end), { from: 'user' });
}

function addOpen(program: Command, electronArgs: string[]): void {
  const command = program
    .command('open', { isDefault: true })
    .description('open the window (the default command)')
    .usage('[options] [FILE...] [-- ELECTRON_ARGS]')
    .argument('[FILE...]');
  withLayout(command)
    .addOption(table())
    .addHelpText('after', examples('bytegrid', 'bytegrid sound.wav', 'bytegrid open rig.log --layout "Rig sample"'))
    .action(async (files, flags) => {
      const commands = program.commands.map((other) => other.name());
      await (await import('./open')).openCommand(files, flags, electronArgs, commands);
    });
}

function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write rows, or a summary of them, as CSV, JSON Lines or Parquet')
    .argument('<FILE...>', 'the files to read, with * and ? as wildcards, or - for standard input');
  withLayout(command)
    .option('-o, --output <OUT>', 'the file to write, or DIR/ for one for each FILE; without it, standard output')
    .addOption(
      new Option('--format <FORMAT>', 'by default what the name of OUT says, or csv').choices([
        'csv',
        'jsonl',
        'parquet',
      ]),
    )
    .addOption(table())
    .option('--all', 'write each table that has rows to a file of its own, in the folder OUT')
    .option('--columns <a,b>', 'only these columns, in this order; a struct or array stands for all in it')
    .addOption(where())
    .option('--group-by <a,b>', 'a summary, with one row for each distinct value of these columns')
    .option('--every <STEP>', 'round the first of them down to a multiple of a number, or of 10ms, 1s, 5m, 1h, 1d')
    .option('--aggregate <LIST>', 'count (the default), or sum, min, max, mean, stddev, first or last of a column')
    .option('--sort <COL[:desc]>', 'sort by a column; equal rows keep their order, and NaN comes last')
    .option('--rows <FROM:TO>', 'only these rows of the result, counted from 0, without TO')
    .option('--raw', 'stored numbers: no enum, flags, scale, time or display')
    .option('--no-guard', "no ' before text that a spreadsheet would run")
    .option('--excel', 'CSV for Excel: a BOM, CRLF, and notes on what Excel would lose')
    .option('--delimiter <C>', 'one character, or "tab"', ',')
    .addOption(new Option('--decimal <SIGN>', 'the decimal sign of numbers in CSV').choices(['.', ',']))
    .addOption(strict())
    .addHelpText(
      'after',
      examples(
        'bytegrid export sound.wav | head',
        'bytegrid export rig.log --layout sample.h --struct sample -o rig.csv',
        `bytegrid export rig.log --layout rig.json --where "temp > 60 && state != 'IDLE'" --columns time,temp`,
        'bytegrid export rig.log --layout rig.json --sort temp:desc --rows 0:10',
        'bytegrid export rig.log --layout rig.json -o rig.parquet',
        'bytegrid export rig.log --layout rig.json --group-by time --every 1m --aggregate "count,mean(temp)"',
        'bytegrid export logs/*.log --layout rig.json -o csv/ --excel --delimiter ";" --decimal ,',
      ),
    )
    .action(async (files, flags) => (await import('./export')).exportCommand(files, flags));
}

function addReports(program: Command): void {
  withLayout(
    program.command('info').description('count the records and list the columns').argument('<FILE>', FILE_HELP),
  )
    .addOption(table())
    .addOption(where())
    .addOption(json())
    .addOption(strict())
    .addHelpText(
      'after',
      examples('bytegrid info sound.wav', 'bytegrid info rig.log --layout rig.json --where "temp > 60" --json'),
    )
    .action(async (file, flags) => (await import('./info')).infoCommand(file, flags));

  withLayout(
    program
      .command('stats')
      .description('count, min, max, mean and deviation of columns')
      .argument('<FILE>', FILE_HELP),
  )
    .addOption(table())
    .option('--columns <a,b>', 'only these columns')
    .addOption(where())
    .addOption(json())
    .addOption(strict())
    .addHelpText('after', examples('bytegrid stats rig.log --layout rig.json --columns temp,volts'))
    .action(async (file, flags) => (await import('./stats')).statsCommand(file, flags));

  program
    .command('guess')
    .description('print a likely layout for an unknown file')
    .argument('<FILE>', FILE_HELP)
    .addOption(unpack())
    .addHelpText('after', examples('bytegrid guess unknown.bin > unknown.json'))
    .action(async (file, flags) => (await import('./guess')).guessCommand(file, flags));
}

function addLayouts(program: Command): void {
  const load = (): Promise<typeof import('./layouts')> => import('./layouts');
  const layouts = program
    .command('layouts')
    .description('list, show, save and delete saved layouts')
    .addHelpText(
      'after',
      examples('bytegrid layouts save rig.json --name "Rig sample"', 'bytegrid layouts show "Rig sample"'),
    );
  layouts
    .command('list')
    .description('print their names, one a line')
    .option('--deleted', 'the deleted ones')
    .action(async (flags) => (await load()).list(flags));
  layouts
    .command('show')
    .description('print one as a layout file')
    .argument('<NAME>')
    .action(async (name) => (await load()).show(name));
  const save = layouts
    .command('save')
    .description('save a layout file or an imported description; one of that name gains a revision')
    .argument('<FILE>')
    .option('--name <N>', "by default the layout's own name, or else the file's");
  withAdjustments(save).action(async (file, flags) => (await load()).save(file, flags));
  layouts
    .command('structs')
    .description('print the structs of a C or ELF file, or those whose name has WORD in it')
    .argument('<FILE>')
    .argument('[WORD]')
    .action(async (file, word) => (await load()).structs(file, word));
  layouts
    .command('delete')
    .description('delete one, which can be undone')
    .argument('<NAME>')
    .action(async (name) => (await load()).remove(name));
  layouts
    .command('undelete')
    .description('bring a deleted one back')
    .argument('<NAME>')
    .action(async (name) => (await load()).undelete(name));
  layouts
    .command('restore-backup')
    .description('bring back the layouts of the last backup, beside those saved since')
    .action(async () => (await load()).restoreBackup());
}

function withLayout(command: Command): Command {
  return withAdjustments(
    command.option(
      '-l, --layout <L>',
      "a layout file, a saved layout's name or a layout's JSON; or C, ELF, a copybook, a struct format or a dtype",
    ),
  );
}

function withAdjustments(command: Command): Command {
  return withCobolFlags(
    withCFlags(command.option('--struct <NAME>', 'the struct of a C or ELF file, or the record of a copybook')),
  )
    .addOption(unpack())
    .option('--start <BYTE>', 'where the first record starts')
    .option('--count <N>', 'the number of records')
    .option('--endian <ORDER>', 'little or big, or cdab or badc as in Modbus')
    .option('--encoding <NAME>', 'the encoding of all text, such as cp866, whatever the file or the layout says');
}

const table = (): Option => new Option('--table <NAME>', 'the table to read, of a file that has several');
const where = (): Option => new Option('--where <EXPR>', 'only the rows for which this is true');
const unpack = (): Option => new Option('--unpack <KIND>', 'auto, gzip, zlib, zstd, xz, lzma, hex, ihex or srec');
const json = (): Option => new Option('--json', 'print JSON');
const strict = (): Option => new Option('--strict', 'fail if any bytes make no whole, valid record');

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
