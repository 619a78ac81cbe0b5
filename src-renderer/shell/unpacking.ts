import { attempt } from '../state/notices.svelte';
import { doc } from '../state/document.svelte';
import { layout } from '../state/layout.svelte';

/** Switches between a packed file's contents and its own bytes, and writes that into the layout, so that it is kept. */
export async function showContents(shown: boolean): Promise<void> {
  const unpack = shown ? doc.status.file?.packing?.kind : undefined;
  // The file's own bytes come first, as the layout may not suit them. The contents come last, as they may bring a layout.
  if (!shown) await attempt('showContents', { shown });
  if (layout.outline && layout.outline.unpack !== unpack) layout.set(['unpack'], unpack);
  await layout.settled();
  if (shown) await attempt('showContents', { shown });
}
