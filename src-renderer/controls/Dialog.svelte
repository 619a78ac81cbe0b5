<!-- @component A modal dialog, open for as long as it is mounted. With `onsubmit`, Enter or a submit button calls it. -->
<script lang="ts">
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import { firstStop } from '../state/focus';
  import Icon from './Icon.svelte';

  interface Props {
    title: string;
    width?: number;
    onclose: () => void;
    onsubmit?: () => void;
    /** This is called as the focus goes back to where it was, which `preventDefault` stops. */
    onreturnfocus?: (event: Event) => void;
    children: Snippet;
    /** Buttons, set to the right. All but the one that submits need `type="button"`. */
    footer?: Snippet;
  }

  const { title, width = 420, onclose, onsubmit, onreturnfocus, children, footer }: Props = $props();

  let form: HTMLFormElement;

  /**
   * Takes the focus at once, where bits-ui would wait a frame, so that keys typed straight after a shortcut do not go
   * astray.
   */
  function takeFocus(): void {
    firstStop(form)?.focus({ preventScroll: true });
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<Dialog.Root bind:open={() => true, onclose}>
  <Dialog.Portal>
    <Dialog.Overlay class="dialog-overlay" />
    <Dialog.Content
      class="dialog floating"
      style="width: {width}px"
      preventScroll={false}
      onOpenAutoFocus={takeFocus}
      onCloseAutoFocus={onreturnfocus}
    >
      <form bind:this={form} onsubmit={submit}>
        <Dialog.Title level={2} class="dialog-title ellipsis">{title}</Dialog.Title>
        <div class="body">{@render children()}</div>
        {#if footer}<div class="footer">{@render footer()}</div>{/if}
        <button type="button" class="icon close" aria-label="Close" onclick={onclose}><Icon name="close" /></button>
      </form>
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  :global(.dialog-overlay) {
    position: fixed;
    inset: 0;
    z-index: 18;
    background: light-dark(#1c243333, #00000073);
  }

  :global(.dialog) {
    position: fixed;
    inset: 10vh 0 auto;
    max-width: calc(100vw - 48px);
    margin: auto;
  }

  form {
    display: flex;
    flex-direction: column;
    max-height: 84vh;
  }

  form :global(.dialog-title) {
    flex: none;
    padding: 16px 48px 10px 20px;
    font-size: 15px;
    font-weight: 600;
  }

  .body {
    display: flex;
    flex-direction: column;
    gap: 12px;
    padding: 4px 20px 20px;
    overflow: auto;
  }

  .footer {
    display: flex;
    align-items: center;
    justify-content: flex-end;
    gap: 8px;
    padding: 12px 20px;
    border-top: 1px solid var(--line);
  }

  .close {
    position: absolute;
    top: 12px;
    right: 12px;
  }
</style>
