<!-- @component One line of an import's settings: a label, and its control. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, children }: { label: string; children: Snippet } = $props();
</script>

<label>
  <span class="muted">{label}</span>
  {@render children()}
</label>

<style>
  label {
    display: grid;
    grid-template-columns: 88px minmax(0, 1fr);
    align-items: center;
  }

  label :global(select) {
    padding-left: 6px;
    text-overflow: ellipsis;
  }
</style>
