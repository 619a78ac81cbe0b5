import { attempt } from './notices.svelte';

/**
 * Copies the selected text through the main process. From Electron 35 on, the page may write to the clipboard only
 * after a gesture in it, and a click in the native menu is none.
 */
export function copySelectedText(): void {
  // A code editor has only its visible lines in the page, so it is asked for its text as a real copy would ask.
  const clipboardData = new DataTransfer();
  document.activeElement?.dispatchEvent(new ClipboardEvent('copy', { clipboardData, bubbles: true, cancelable: true }));
  const text = clipboardData.getData('text/plain') || String(getSelection());
  if (text) void attempt('copyText', { text });
}
