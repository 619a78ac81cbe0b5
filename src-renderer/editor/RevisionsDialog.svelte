<!-- @component Every save of a layout, each to read and to restore. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { SavedLayout } from '../../src-main/protocol';
  import type { Result } from '../bridge';
  import Dialog from '../controls/Dialog.svelte';
  import { attempt } from '../state/notices.svelte';
  import CodeEditor from './CodeEditor.svelte';
  import { layoutLanguage } from './layout-language';
  import { savedLayouts } from './saved-layouts.svelte';
  import { moment } from './moment';

  const { saved, onclose }: { saved: SavedLayout; onclose: () => void } = $props();

  let revisions = $state.raw<Result<'layoutRevisions'>>([]);
  let index = $state(0);
  let text = $state('');

  onMount(async () => {
    revisions = (await attempt('layoutRevisions', { id: saved.id })) ?? [];
  });

  $effect(() => {
    const revision = revisions.at(index);
    if (!revision) return;
    void attempt('formatLayout', { layout: revision.layout }).then((formatted) => {
      if (revision === revisions[index]) text = formatted ?? '';
    });
  });

  function restore(): void {
    void savedLayouts.restore(saved, revisions[index].layout);
    onclose();
  }
</script>

<Dialog title="Revisions of “{saved.name}”" width={720} {onclose} onsubmit={restore}>
  <div class="revisions">
    <select size="12" aria-label="Revision" bind:value={index}>
      {#each revisions as { savedAt }, at (at)}
        <option value={at}>{moment(savedAt)}{at === 0 ? ' (latest)' : ''}</option>
      {/each}
    </select>
    <div class="text"><CodeEditor label="The revision’s text" {text} extensions={layoutLanguage} /></div>
  </div>
  {#snippet footer()}
    <span class="muted">Restoring saves it as a new revision, so none is lost.</span>
    <button type="button" onclick={onclose}>Cancel</button>
    <button class="primary" disabled={index === 0}>Restore</button>
  {/snippet}
</Dialog>

<style>
  .revisions {
    display: flex;
    gap: 12px;
    height: 320px;
  }

  select {
    flex: none;
    width: 250px;
    height: auto;
    padding: 4px;
    background-image: none;
    overflow-y: auto;
    font-variant-numeric: tabular-nums;
  }

  option {
    padding: 5px 8px;
    border-radius: 4px;
  }

  /* Chromium overrides `background-color` and `color` here. */
  option:checked {
    background: linear-gradient(var(--accent), var(--accent));
    -webkit-text-fill-color: white;
  }

  .text {
    display: flex;
    flex: 1;
    min-width: 0;
    overflow: hidden;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
  }

  span {
    margin-right: auto;
  }
</style>
