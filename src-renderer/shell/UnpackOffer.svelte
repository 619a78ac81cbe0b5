<!-- @component Offers the contents of a packed file that is shown as it is. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import { doc } from '../state/document.svelte';
  import { returnsFocus } from '../state/focus';
  import { showContents } from './unpacking';

  let isDismissed = $state(false);
  const packing = $derived(doc.status.file?.packing);
</script>

{#if packing && !packing.isUnpacked && !isDismissed}
  <section aria-label="Packed file" {@attach returnsFocus}>
    <p>This file {packing.isCompression ? 'is compressed with' : 'holds its bytes as'} {packing.name}.</p>
    <button class="primary" onclick={() => showContents(true)}>Open its contents</button>
    <button class="icon" aria-label="Dismiss" title="Dismiss" onclick={() => (isDismissed = true)}>
      <Icon name="close" size={14} />
    </button>
  </section>
{/if}

<style>
  section {
    --control-height: 26px;
    display: flex;
    flex: none;
    align-items: center;
    gap: 12px;
    padding: 6px 6px 6px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--accent-soft);
  }

  button {
    flex: none;
  }

  .icon {
    margin-left: auto;
  }
</style>
