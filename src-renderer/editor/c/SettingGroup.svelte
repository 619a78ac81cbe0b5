<!-- @component A setting that has several controls, one below another, beside its label. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, children }: { label: string; children: Snippet } = $props();
</script>

<div class="group" role="group" aria-label={label}>
  <span class="muted" aria-hidden="true">{label}</span>
  <div class="controls">{@render children()}</div>
</div>

<style>
  .group {
    display: grid;
    grid-template-columns: 88px minmax(0, 1fr);
    align-items: start;
  }

  span {
    line-height: var(--control-height);
  }

  .controls {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
  }
</style>
