<!-- @component The export dialog, for other files than the one that is open. -->
<script lang="ts">
  import ExportDialog from './ExportDialog.svelte';

  const { onclose }: { onclose: () => void } = $props();
</script>

<ExportDialog {onclose} others />
