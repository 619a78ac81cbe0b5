<!-- @component With no layout, the ways to get one. With one, the guesses above the grid, while a round is open. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import Menu from '../controls/Menu.svelte';
  import { editorView } from '../editor/editor-view.svelte';
  import { savedLayouts } from '../editor/saved-layouts.svelte';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import BytePicture from './BytePicture.svelte';
  import { guessing } from './guessing.svelte';
  import GuessList from './GuessList.svelte';

  const saved = $derived([
    ...savedLayouts.layouts.map((entry) => ({ label: entry.name, run: () => void savedLayouts.open(entry) })),
    ...(savedLayouts.layouts.length > 0 ? ['separator' as const] : []),
    { label: 'Import a layout file…', run: () => void savedLayouts.importFile() },
  ]);
  const { open, reply, guesses } = $derived(guessing);
  /** Why there is no guess. */
  const remark = $derived.by(() => {
    if (!open || !reply || guesses?.candidates.length) return null;
    return reply.ok ? reply.value.remark : reply.fault.message;
  });
</script>

{#if !doc.table && doc.layout && doc.job('unpack')}
  <section class="start" aria-label="Unpacking">
    <p class="muted if-it-lasts" role="status">
      This layout needs more of the file. Its rows will show when that is unpacked.
    </p>
  </section>
{:else if !doc.table}
  <section class="start" aria-label="No layout yet">
    <div>
      <h2>This file has no layout yet</h2>
      <p class={remark ? 'remark' : 'muted'} role="status">
        {remark ?? (guessing.open ? 'Looking for records…' : 'Say what one record holds, and it shows as a table.')}
      </p>
    </div>
    <div class="ways">
      <button class="primary" disabled={doc.size === 0} onclick={() => guessing.start()}>Guess a layout</button>
      <button onclick={() => commands.raise('import-description')}>Paste a C struct</button>
      <button onclick={() => editorView.appendField('record')}>Add a field</button>
      <Menu items={saved}>Saved layouts<Icon name="chevron-down" size={14} /></Menu>
    </div>
    {#if doc.size > 0}<BytePicture hint="Drag until the columns stand straight." />{/if}
  </section>
{:else if guessing.open}
  <section class="strip" aria-label="Guess a layout">
    <GuessList />
    <BytePicture />
  </section>
{/if}

<style>
  .start {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 12px;
    min-height: 0;
    padding: 14px 12px 12px;
    border-bottom: 1px solid var(--line);
    overflow-y: auto;
  }

  h2 {
    margin-bottom: 2px;
    font-size: 15px;
  }

  .ways {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }

  .ways :global(button) {
    gap: 2px;
    padding: 0 9px;
  }

  .remark {
    color: var(--warning);
  }

  .strip {
    display: grid;
    flex: none;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) clamp(136px, 100% - 480px, 50%);
    gap: 16px;
    height: clamp(134px, 20vh, 200px);
    padding: 10px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--surface-pane);
  }
</style>
