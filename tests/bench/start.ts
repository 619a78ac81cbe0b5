/** How long the command line takes to give its first answer. */
import { cliArguments, processSeconds } from './support/commands';
import { TICKS_LAYOUT, ticksFile } from './support/data';
import { duration, report } from './support/report';
import { medians } from './support/timing';

const args = cliArguments('info', ticksFile(), TICKS_LAYOUT);
const { info, node } = await medians(15, {
  info: () => processSeconds(process.execPath, ...args),
  node: () => processSeconds(process.execPath, '-e', '0'),
});
report({
  what: '`bytegrid info`: time against `node -e 0`',
  value: info / node,
  atMost: 3,
  measured: `${duration(info)} against ${duration(node)}`,
});
