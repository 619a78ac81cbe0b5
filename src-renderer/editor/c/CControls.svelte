<!-- @component The settings with which C source is read. Those that a simple struct does without are folded away. -->
<script lang="ts">
  import type { Abi, CDetails, Endian, ImportSettings } from '../../../src-main/protocol';
  import Icon from '../../controls/Icon.svelte';
  import Setting from '../import/Setting.svelte';
  import CFolders from './CFolders.svelte';
  import CSwitches from './CSwitches.svelte';
  import CTables from './CTables.svelte';

  interface Props {
    settings: ImportSettings;
    details: CDetails | undefined;
    onchange: (change: ImportSettings) => void;
  }

  const { settings, details, onchange }: Props = $props();

  const switches = $derived(details?.switches ?? []);
  const { includeDir = [], define = [], undefine = [], pack } = $derived(settings);
  const matters = $derived(
    pack !== undefined || [includeDir, define, undefine, switches].some((list) => list.length > 0),
  );
  let isOpen = $state(false);

  // The fold opens when it comes to hold something, and only the user closes it.
  $effect.pre(() => {
    if (matters) isOpen = true;
  });
</script>

<Setting label="Compiled for">
  <select
    disabled={!details}
    bind:value={() => settings.abi ?? null, (abi: Abi | null) => onchange({ abi: abi ?? undefined })}
  >
    {#if details && settings.abi === undefined}
      <option value={null}>Assumed: {details.targets[details.abi]}</option>
    {/if}
    {#each Object.entries(details?.targets ?? {}) as [abi, name] (abi)}<option value={abi}>{name}</option>{/each}
  </select>
</Setting>
<Setting label="Byte order">
  <select bind:value={() => settings.endian ?? 'little', (endian: Endian) => onchange({ endian })}>
    <option value="little">little-endian</option>
    <option value="big">big-endian</option>
  </select>
</Setting>
{#if details}
  <CTables {settings} {details} {onchange} />
{/if}
<button class="quiet fold muted" aria-expanded={isOpen} onclick={() => (isOpen = !isOpen)}>
  <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} size={12} /> Project and switches
</button>
{#if isOpen}
  <CFolders folders={includeDir} onchange={(folders) => onchange({ includeDir: folders })} />
  <CSwitches unknown={switches} {define} {undefine} {onchange} />
  <Setting label="Packing">
    <select bind:value={() => pack ?? null, (bytes: number | null) => onchange({ pack: bytes ?? undefined })}>
      <option value={null}>as the source says</option>
      <option value={1}>no padding</option>
      {#each [2, 4, 8] as bytes (bytes)}<option value={bytes}>to {bytes} bytes</option>{/each}
    </select>
  </Setting>
{/if}

<style>
  .fold {
    justify-self: start;
    gap: 2px;
    margin-left: -4px;
    padding: 0 6px 0 1px;
  }

  .fold:not(:hover) {
    background-image: none;
  }
</style>
