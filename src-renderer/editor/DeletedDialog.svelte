<!-- @component Deleted layouts, each to bring back. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { SavedLayout } from '../../src-main/protocol';
  import Dialog from '../controls/Dialog.svelte';
  import { attempt } from '../state/notices.svelte';
  import { savedLayouts } from './saved-layouts.svelte';
  import { moment } from './moment';

  const { onclose }: { onclose: () => void } = $props();

  let deleted = $state.raw<SavedLayout[]>();

  onMount(async () => {
    deleted = await attempt('deletedLayouts');
  });

  async function restore(entry: SavedLayout): Promise<void> {
    onclose();
    const back = await savedLayouts.undelete(entry);
    if (back) await savedLayouts.open(back);
  }
</script>

<Dialog title="Deleted layouts" width={480} {onclose}>
  {#each deleted ?? [] as entry (entry.id)}
    <div>
      <span class="name ellipsis">{entry.name}</span>
      <span class="muted">{moment(entry.savedAt)}</span>
      <button type="button" aria-label="Restore {entry.name}" onclick={() => restore(entry)}>Restore</button>
    </div>
  {/each}
  {#if deleted?.length === 0}<p class="muted">No layout has been deleted.</p>{/if}
</Dialog>

<style>
  div {
    display: flex;
    align-items: center;
    gap: 12px;
    white-space: nowrap;
  }

  .name {
    flex: 1;
    font-weight: 500;
  }
</style>
