/** The page's typed calls to the main process, and its events from there. */
import type { Bridge, Calls, Events, Reply } from '../src-main/protocol';

declare global {
  interface Window {
    bytegrid: Bridge;
  }
}

export type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

/** Asks the main process, and never rejects. Arguments may be reactive state: they are sent as plain copies. */
export function call<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<Reply<Result<Name>>> {
  const send = window.bytegrid[name] as (...args: unknown[]) => Promise<Reply<Result<Name>>>;
  return send(...args.map((arg): unknown => JSON.parse(JSON.stringify(arg))));
}

/** Returns the way to stop listening, so it fits `onMount(() => listen(...))`. */
export function listen<Name extends keyof Events>(event: Name, listener: (payload: Events[Name]) => void): () => void {
  return window.bytegrid.on(event, listener);
}
