/** Answers the window's calls about its open file, by passing them to its document. */
import { validateLayout } from '../../layout/validate';
import type { DocumentCalls } from '../../protocol';
import { DOCUMENT_CALLS } from '../channels';
import type { CallContext, Handlers } from './handlers';

export function documentCalls({ window: { view } }: CallContext): Handlers<keyof DocumentCalls> {
  const { document } = view;
  const direct = Object.fromEntries(DOCUMENT_CALLS.map((name) => [name, document[name].bind(document)]));
  return {
    ...(direct as Handlers<(typeof DOCUMENT_CALLS)[number]>),
    setLayout: ({ layout }) => view.setLayout(layout && validateLayout(layout)),
  };
}
