#!/usr/bin/env node
/** The entry of the `bytegrid` command. */
import { CommanderError } from 'commander';
import { toFault } from '../messages/errors';
import { runCommand } from './commands';
import { note } from './terminal';

runCommand(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    // Commander has printed its help, its version or the mistake.
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  const { kind, message } = toFault(error);
  if (kind === 'cancelled') return;
  note(message);
  if (kind === 'internal' && error instanceof Error && error.name !== 'BytegridError') console.error(error);
  process.exitCode = kind === 'layout' || kind === 'usage' ? 2 : 1;
});
