<!-- @component The settings with which C source is read. -->
<script lang="ts">
  import type { Abi, Endian, ImportSettings } from '../../../src-main/protocol';
  import Setting from '../import/Setting.svelte';

  interface Props {
    settings: ImportSettings;
    onchange: (change: ImportSettings) => void;
  }

  const { settings, onchange }: Props = $props();

  const ABIS: Partial<Record<Abi, string>> = {
    sysv64: '64-bit Linux, macOS',
    msvc64: '64-bit Windows',
    arm32: '32-bit ARM',
    i386: '32-bit x86',
  };
</script>

<Setting label="Compiled for">
  <select bind:value={() => settings.abi ?? 'sysv64', (abi: Abi) => onchange({ abi })}>
    {#each Object.entries(ABIS) as [abi, label] (abi)}<option value={abi}>{label}</option>{/each}
  </select>
</Setting>
<Setting label="Byte order">
  <select bind:value={() => settings.endian ?? 'little', (endian: Endian) => onchange({ endian })}>
    <option value="little">little-endian</option>
    <option value="big">big-endian</option>
  </select>
</Setting>
