<!-- @component Labels with their values. A time that does not fit breaks between its date and its hour. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';

  interface Figure {
    label: string;
    /** The figure's text. It is undefined while it is not known, and null where there is none. */
    text?: string | null;
    /** The figure's text without rounding. */
    whole?: string | null;
    /** What a click on the figure does, and the words for that. */
    action?: { label: string; run: () => void };
  }

  const { figures }: { figures: Figure[] } = $props();

  const TIME = /^([-+]?\d+-\d\d-\d\d)(T.*Z)$/;
</script>

<dl>
  {#each figures as { label, text, whole, action } (label)}
    {@const [, date, hour] = TIME.exec(text ?? '') ?? []}
    <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions (its button has the keys) -->
    <div class:action title={action?.label} onclick={() => getSelection()?.isCollapsed !== false && action?.run()}>
      <dt>
        {#if action}
          <button class="link" aria-label={action.label}>{label}<Icon name="plus" size={11} /></button>
        {:else}
          {label}
        {/if}
      </dt>
      <dd class="mono" class:long={(text?.length ?? 0) > 21} title={action ? undefined : (whole ?? text)}>
        {#if date}<span>{date}</span><span>{hour}</span>{:else}{text === null ? '–' : text}{/if}
      </dd>
    </div>
  {/each}
</dl>

<style>
  dl,
  dd {
    margin: 0;
  }

  div {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    gap: 8px;
    min-height: 22px;
    padding-top: 2px;
  }

  .action {
    margin-inline: -5px;
    padding-inline: 5px;
    border-radius: 4px;
    cursor: pointer;
  }

  .action:hover {
    background: var(--hover);
  }

  button {
    gap: 3px;
  }

  .action:not(:hover, :focus-within) button {
    color: inherit;
  }

  .action:not(:hover, :focus-within) :global(svg) {
    visibility: hidden;
  }

  dt {
    color: var(--text-muted);
    white-space: nowrap;
  }

  dd {
    min-width: 0;
    text-align: right;
    overflow-wrap: anywhere;
    user-select: text;
  }

  .long {
    font-size: 11px;
  }

  span {
    display: inline-block;
  }
</style>
