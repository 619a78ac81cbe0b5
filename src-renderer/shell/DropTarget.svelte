<!-- @component Opens files that are dropped anywhere on the window. A description gives the data its layout. -->
<script lang="ts">
  import type { DescriptionFile } from '../../src-main/protocol';
  import { importing } from '../editor/import/importing.svelte';
  import { doc } from '../state/document.svelte';
  import { notices } from '../state/notices.svelte';

  let over = $state(false);

  function hover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    over = true;
  }

  async function drop(event: DragEvent): Promise<void> {
    over = false;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    const isEmpty = !doc.hasFile;
    // A description goes with this window's file: the one that it has, or the one that was dropped with it.
    const found = files.length === (isEmpty ? 2 : 1) ? await descriptionAmong(files) : undefined;
    for (const file of files.filter((other) => other !== found?.file)) {
      const reply = await window.bytegrid.openDropped(file);
      if (!reply.ok) notices.report(reply.fault);
    }
    if (found) await importing.use(found.description);
  }

  async function descriptionAmong(files: File[]): Promise<{ file: File; description: DescriptionFile } | undefined> {
    for (const file of files) {
      const reply = await window.bytegrid.dropDescription(file);
      if (reply.ok && reply.value) return { file, description: reply.value };
    }
    return undefined;
  }
</script>

<svelte:window
  ondragenter={hover}
  ondragover={hover}
  ondragleave={({ relatedTarget }) => (over &&= !!relatedTarget)}
  ondropcapture={drop}
/>

{#if over}
  <div>
    <p class="floating">{doc.hasFile ? 'Drop to open in a new window, or to import a description' : 'Drop to open'}</p>
  </div>
{/if}

<style>
  div {
    position: fixed;
    inset: 6px;
    z-index: 40;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent-text);
    border-radius: 10px;
    background: color-mix(in srgb, var(--accent-soft) 75%, transparent);
    pointer-events: none;
  }

  p {
    padding: 10px 18px;
    font-size: 15px;
    font-weight: 500;
  }
</style>
