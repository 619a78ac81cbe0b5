<!-- @component The running jobs: the most important in the status bar, and the others a click away. -->
<script lang="ts">
  import { Popover } from 'bits-ui';
  import type { JobInfo } from '../../src-main/protocol';
  import { duration } from '../numbers';
  import { returnsFocus } from '../state/focus';
  import { attempt } from '../state/notices.svelte';

  const { jobs }: { jobs: JobInfo[] } = $props();

  const ORDER: JobInfo['kind'][] = ['export', 'unpack', 'index', 'filter', 'sort', 'find', 'statistics', 'plot'];

  const [first, ...others] = $derived(jobs.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind)));
</script>

{#snippet progress(job: JobInfo)}
  {@const percent = Math.floor(job.progress * 100)}
  <div class="job" {@attach returnsFocus}>
    <span class="ellipsis">{job.label}</span>
    <span class="bar" role="progressbar" aria-label={job.label} aria-valuenow={percent} style:--done="{percent}%"
    ></span>
    <span>{percent}%{job.secondsLeft === null ? '' : ` · ${duration(job.secondsLeft)} left`}</span>
    <button class="link" aria-label="Cancel: {job.label}" onclick={() => attempt('cancel', { job: job.id })}>
      Cancel
    </button>
  </div>
{/snippet}

{#if first}
  <div class="jobs if-it-lasts">
    {#if others.length > 0}
      <Popover.Root>
        <Popover.Trigger class="link">{others.length} more</Popover.Trigger>
        <Popover.Portal>
          <Popover.Content
            class="floating"
            role="dialog"
            aria-label="Running jobs"
            side="top"
            sideOffset={12}
            collisionPadding={8}
          >
            <div class="list">
              {#each others as job (job.id)}{@render progress(job)}{/each}
            </div>
          </Popover.Content>
        </Popover.Portal>
      </Popover.Root>
    {/if}
    {@render progress(first)}
  </div>
{/if}

<style>
  .jobs,
  .job {
    display: flex;
    align-items: center;
    gap: 8px;
    min-width: 0;
  }

  .jobs {
    gap: 16px;
  }

  .bar {
    flex: none;
    width: 64px;
    height: 4px;
    margin-left: auto;
    border-radius: 2px;
    background: linear-gradient(to right, var(--accent-text) var(--done), var(--line-strong) 0);
  }

  .list {
    display: grid;
    gap: 8px;
    max-width: 480px;
    padding: 10px 12px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
</style>
