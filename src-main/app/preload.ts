/** Gives the page `window.bytegrid`: named calls and events, and nothing of Electron or Node. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, Events, Reply } from '../protocol';
import { CALL_CHANNEL, CALLS, EVENT_CHANNEL, type Requests } from './channels';

const listeners = new Set<{ event: keyof Events; listener: (payload: never) => void }>();

/** The number of the last event that came. A page that has had none yet has none to wait for. */
let lastEvent = Infinity;
const waitingReplies: (() => void)[] = [];

ipcRenderer.on(EVENT_CHANNEL, (_, event: keyof Events, payload: unknown, number: number) => {
  lastEvent = number;
  for (const wake of waitingReplies.splice(0)) wake();
  for (const entry of [...listeners]) if (entry.event === event) entry.listener(payload as never);
});

/** `args` is a function so that a failure to make the arguments is a reply too. */
async function request(name: keyof Requests, args: () => unknown): Promise<Reply<never>> {
  try {
    const { reply, eventsSent } = await ipcRenderer.invoke(CALL_CHANNEL, name, args());
    // Electron can deliver a reply ahead of earlier events, and the page would then lack the state that it speaks of.
    while (lastEvent < eventsSent) await new Promise<void>((wake) => waitingReplies.push(wake));
    return reply;
  } catch (error) {
    return { ok: false, fault: { kind: 'internal', message: `Bytegrid ran into a problem of its own: ${error}` } };
  }
}

const calls = Object.fromEntries(CALLS.map((name) => [name, (args?: unknown) => request(name, () => args)]));

const bridge: Bridge = {
  ...(calls as Record<(typeof CALLS)[number], (args?: unknown) => Promise<Reply<never>>>),
  openDropped: (file) => request('openDropped', () => ({ path: webUtils.getPathForFile(file) })),
  dropDescription: (file) => request('dropDescription', () => ({ path: webUtils.getPathForFile(file) })),
  on(event, listener) {
    const entry = { event, listener };
    listeners.add(entry);
    return () => void listeners.delete(entry);
  },
};

contextBridge.exposeInMainWorld('bytegrid', bridge);
