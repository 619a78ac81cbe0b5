<!-- @component What is wrong with something typed, with a button for each replacement that would mend it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    message: string;
    id?: string;
    choices?: string[];
    onchoose?: (choice: string) => void;
    /** The children are further buttons. */
    children?: Snippet;
  }

  const { message, id, choices = [], onchoose, children }: Props = $props();
</script>

<div class="mistake">
  <p {id} role="alert">{message}</p>
  {#if choices.length > 0 || children}
    <div class="choices">
      {#each choices as choice, index (index)}
        <button type="button" onclick={() => onchoose?.(choice)}>
          Use <span class="mono ellipsis">{choice}</span>
        </button>
      {/each}
      {@render children?.()}
    </div>
  {/if}
</div>

<style>
  .mistake {
    flex: none;
    padding: 6px 8px;
    border-radius: var(--radius);
    background: var(--danger-soft);
    font-size: 12px;
  }

  p {
    color: var(--danger);
    overflow-wrap: anywhere;
    user-select: text;
  }

  .choices {
    --control-height: 22px;
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    margin: 6px 0 2px;
  }

  .choices :global(button) {
    gap: 4px;
    max-width: 100%;
    padding: 0 7px;
  }
</style>
