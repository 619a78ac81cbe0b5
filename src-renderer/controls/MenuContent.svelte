<!-- @component The open part of a menu. It goes inside a bits-ui `DropdownMenu.Root`. -->
<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import Icon from './Icon.svelte';
  import type { MenuEntry, MenuItem } from './menu';

  const { items, ...content }: { items: MenuEntry[] } & DropdownMenu.ContentProps = $props();

  const hasCheckMarks = $derived(items.some((item) => typeof item === 'object' && 'checked' in item));

  let element = $state<HTMLElement | null>(null);
</script>

{#snippet text(item: MenuItem)}
  {#if hasCheckMarks}
    <span class="check-mark" class:on={item.checked}><Icon name="check" size={14} /></span>
  {/if}
  <span class="ellipsis">{item.label}</span>
  {#if item.hint}<span class="hint muted">{item.hint}</span>{/if}
{/snippet}

<!-- It takes the focus at once, where bits-ui would wait a frame, so that keys typed meanwhile do not go astray. -->
<DropdownMenu.Portal>
  <DropdownMenu.Content
    bind:ref={element}
    onOpenAutoFocus={() => element?.focus({ preventScroll: true })}
    class="menu floating"
    sideOffset={4}
    collisionPadding={8}
    preventScroll={false}
    loop
    {...content}
  >
    {#each items as item, index (index)}
      {#if item === 'separator'}
        <DropdownMenu.Separator class="menu-separator" />
      {:else if 'heading' in item}
        <div class="caption" role="presentation">{item.heading}</div>
      {:else if item.checked === undefined}
        <DropdownMenu.Item class="menu-item" disabled={item.disabled} onSelect={item.run}>
          {@render text(item)}
        </DropdownMenu.Item>
      {:else}
        <DropdownMenu.CheckboxItem
          class="menu-item"
          checked={item.checked}
          disabled={item.disabled}
          onSelect={item.run}
        >
          {@render text(item)}
        </DropdownMenu.CheckboxItem>
      {/if}
    {/each}
  </DropdownMenu.Content>
</DropdownMenu.Portal>

<style>
  :global(.menu) {
    min-width: 190px;
    max-width: 380px;
    max-height: var(--bits-floating-available-height);
    padding: 4px;
    overflow-y: auto;
  }

  :global(.menu-item) {
    display: flex;
    align-items: center;
    gap: 6px;
    height: 26px;
    padding: 0 8px;
    border-radius: 4px;
    outline: none;
  }

  :global(.menu-item[data-highlighted]) {
    --text-muted: white;
    background: var(--accent);
    color: white;
  }

  :global(.menu-item[data-disabled]) {
    opacity: 0.45;
  }

  :global(.menu-separator) {
    margin: 4px -4px;
    border-top: 1px solid var(--line);
  }

  .caption {
    padding: 6px 8px 4px;
  }

  .check-mark {
    display: flex;
    margin-left: -2px;
  }

  .check-mark:not(.on) {
    visibility: hidden;
  }

  .hint {
    margin-left: auto;
    padding-left: 20px;
    font-size: 12px;
    white-space: nowrap;
  }
</style>
