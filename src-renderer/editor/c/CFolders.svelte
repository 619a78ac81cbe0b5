<!-- @component The folders in which a header's includes are looked for. -->
<script lang="ts">
  import Icon from '../../controls/Icon.svelte';
  import { attempt } from '../../state/notices.svelte';
  import SettingGroup from './SettingGroup.svelte';

  const { folders, onchange }: { folders: string[]; onchange: (folders: string[]) => void } = $props();

  async function add(): Promise<void> {
    const folder = await attempt('chooseProjectFolder');
    if (folder && !folders.includes(folder)) onchange([...folders, folder]);
  }
</script>

<SettingGroup label="Project">
  {#each folders as folder (folder)}
    {@const name = folder.split(/[\\/]/).at(-1) || folder}
    <div class="folder">
      <span class="ellipsis" title={folder}>{name}</span>
      <button
        class="icon"
        aria-label="Remove {name}"
        onclick={() => onchange(folders.filter((other) => other !== folder))}
      >
        <Icon name="close" size={12} />
      </button>
    </div>
  {/each}
  <button onclick={add}>{folders.length === 0 ? 'Choose its folder…' : 'Add a folder…'}</button>
</SettingGroup>

<style>
  .folder {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding-left: 7px;
  }
</style>
