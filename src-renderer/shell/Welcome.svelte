<!-- @component The window with no file in it. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { RecentFile } from '../../src-main/protocol';
  import { listen } from '../bridge';
  import Icon from '../controls/Icon.svelte';
  import { fieldColour } from '../field-colour';
  import { commands } from '../state/commands';
  import { attempt } from '../state/notices.svelte';
  import { withKeys } from './shortcuts';

  /** The widths of the fields in the picture of a file. */
  const FIELDS = [34, 12, 12, 22, 22, 42];

  let recent = $state.raw<RecentFile[] | null>(null);

  async function refresh(): Promise<void> {
    recent = (await attempt('recentFiles')) ?? [];
  }

  async function forget(id: number): Promise<void> {
    await attempt('forgetRecent', { id });
    await refresh();
  }

  onMount(() => {
    void refresh();
    return listen('storeChanged', refresh);
  });
</script>

{#if recent}
  <main>
    <div class="invitation">
      <div class="picture">
        {#each [1, 0.55, 0.3, 0.12] as opacity (opacity)}
          <div style:opacity>
            {#each FIELDS as width, field (field)}
              <span style:width="{width}px" style:background={fieldColour(field)}></span>
            {/each}
          </div>
        {/each}
      </div>
      <h1>Drop a binary file here</h1>
      <p class="muted">Bytegrid shows it as a table with one row per record, at any size.</p>
      <div class="buttons">
        <button class="primary" title={withKeys('open')} onclick={() => commands.raise('open')}>Open a file…</button>
        <button onclick={() => attempt('openDemo', { name: 'rig' })}>Try the demo</button>
      </div>
      <p class="more muted">
        Or see <button class="link" onclick={() => attempt('openDemo', { name: 'serial' })}>
          a noisy serial capture
        </button>
        become a table for each kind of message.
      </p>
    </div>

    {#if recent.length > 0}
      <h2 class="caption">Recent files</h2>
      <ul aria-label="Recent files">
        {#each recent as { id, name, path, layoutName } (id)}
          <li>
            <button class="quiet file" title={path} onclick={() => attempt('openRecent', { id })}>
              <span class="name ellipsis">{name}</span>
              <span class="folder muted ellipsis">{path.slice(0, -name.length - 1)}</span>
              {#if layoutName}<span class="layout ellipsis">{layoutName}</span>{/if}
            </button>
            <button class="icon" aria-label="Forget {name}" title="Remove from the list" onclick={() => forget(id)}>
              <Icon name="close" size={14} />
            </button>
          </li>
        {/each}
      </ul>
    {/if}
  </main>
{/if}

<style>
  main {
    display: flex;
    flex-direction: column;
    justify-content: center;
    height: 100%;
    padding: 32px max(24px, 50% - 290px);
    background: var(--surface-pane);
  }

  .invitation {
    --control-height: 32px;
    display: grid;
    justify-items: center;
    padding: 44px 24px 40px;
    border: 1px dashed var(--line-strong);
    border-radius: 12px;
    background: var(--surface);
    text-align: center;
  }

  .picture,
  .picture div {
    display: flex;
    gap: 4px;
  }

  .picture {
    flex-direction: column;
  }

  .picture span {
    height: 10px;
    border-radius: 3px;
  }

  h1 {
    margin: 20px 0 4px;
    font-size: 20px;
    letter-spacing: -0.01em;
  }

  .buttons {
    display: flex;
    gap: 8px;
    margin-top: 22px;
  }

  .buttons button {
    padding: 0 16px;
  }

  .more {
    margin: 16px 0 -8px;
    font-size: 12px;
  }

  h2 {
    margin: 28px 11px 6px;
  }

  ul {
    max-height: 256px;
    margin: 0;
    padding: 1px;
    overflow-y: auto;
  }

  li {
    --control-height: 32px;
    display: flex;
  }

  .file {
    flex: 1;
    gap: 10px;
    min-width: 0;
    padding: 0 9px;
    text-align: left;
  }

  .name {
    font-weight: 500;
  }

  .folder {
    flex: 1;
    font-size: 12px;
  }

  .layout {
    max-width: 160px;
    padding: 1px 6px;
    border-radius: 4px;
    background: var(--chip);
    font-size: 12px;
  }

  li:not(:hover, :focus-within) .icon {
    opacity: 0;
  }
</style>
