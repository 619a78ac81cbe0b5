<!-- @component The ways from the current row to the row that it lies in, and to the rows that lie in it. -->
<script lang="ts">
  import { linkLabel } from '../tables/table-list';
  import { selection } from '../state/selection.svelte';

  /** At most this many links are shown. The cell's menu has the rest. */
  const MOST_SHOWN = 3;
</script>

<!-- A summary has a bar of its own for this. -->
{#if selection.detail?.links.some(({ relation }) => relation !== 'group')}
  <nav aria-label="Related rows">
    {#each selection.detail.links.slice(0, MOST_SHOWN) as link (link.table)}
      <button class="link" onclick={() => selection.follow(link)}>
        <span class="ellipsis">{linkLabel(link)}</span>
      </button>
    {/each}
  </nav>
{/if}

<style>
  nav {
    display: flex;
    gap: 14px;
    min-width: 0;
    margin-left: auto;
  }

  button {
    flex: 0 1 auto;
    min-width: 0;
  }
</style>
