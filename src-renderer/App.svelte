<script lang="ts">
  import { onMount } from 'svelte';
  import Dialogs from './dialogs/Dialogs.svelte';
  import DropTarget from './shell/DropTarget.svelte';
  import { runShortcut } from './shell/shortcuts';
  import StatusBar from './shell/StatusBar.svelte';
  import Toasts from './shell/Toasts.svelte';
  import Toolbar from './shell/Toolbar.svelte';
  import Welcome from './shell/Welcome.svelte';
  import Workspace from './shell/Workspace.svelte';
  import { commands } from './state/commands';
  import { copySelectedText } from './state/copy-text';
  import { doc } from './state/document.svelte';
  import { focusNextPart, onEditCommands } from './state/focus';
  import { attempt } from './state/notices.svelte';
  import { keepPanes } from './state/panes.svelte';
  import { place } from './state/place.svelte';
  import { selection } from './state/selection.svelte';

  let connected = $state(false);

  selection.link();
  place.keep();

  commands.on({
    open: () => void attempt('openDialog'),
    follow: () => (place.follow = doc.hasFile && !place.follow),
    'next-part': () => focusNextPart(1),
    'previous-part': () => focusNextPart(-1),
  });
  onEditCommands('text', {
    copy: copySelectedText,
    'select-all': () => document.execCommand('selectAll'),
  });

  // Children mount first, so they all listen before the main process sends anything.
  onMount(async () => {
    keepPanes(await doc.connect());
    connected = true;
  });
</script>

<svelte:head><title>{doc.status.file ? `${doc.status.file.name} — Bytegrid` : 'Bytegrid'}</title></svelte:head>
<svelte:window onkeydown={runShortcut} />

<div class="window" hidden={!connected || !doc.hasFile}>
  <Toolbar />
  <Workspace />
  <StatusBar />
</div>
{#if connected && !doc.hasFile}<Welcome />{/if}
<Dialogs />
<Toasts />
<DropTarget />

<style>
  .window {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
</style>
