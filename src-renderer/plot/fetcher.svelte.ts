import { untrack } from 'svelte';
import type { Fault, Plot, PlotRequest, Plotter, Series } from '../../src-main/protocol';
import { call } from '../bridge';
import { doc } from '../state/document.svelte';
import type { Trace } from './scene';

export type PlotQuestion = Omit<PlotRequest, 'plotter' | 'thorough' | 'resume'>;

/** While the first pass runs, the picture is taken again this often. */
const POLL_MS = 200;
/** A rough picture is refined once the user has rested this long. */
const REST_MS = 150;

const NOTHING: PlotQuestion = { series: [], kind: 'lines', x: null, y: null, width: 1, height: 1 };

/**
 * Keeps a picture of what a plotter asks for. One quick request is on its way at a time and only the latest follows it,
 * so a drag never builds a queue. The last picture stays until the next comes.
 */
export class PlotFetcher {
  fault = $state.raw<Fault | null>(null);
  #answer = $state.raw<{ question: PlotQuestion; key: string; plot: Plot } | null>(null);
  #question: () => PlotQuestion | null;
  #awaited: 'quick' | 'thorough' | null = null;
  /** Whether the rows may have changed since the last request was sent. */
  #isBehind = false;
  #subject = '';
  #latestRequest = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  readonly #key = $derived.by(() => JSON.stringify([doc.epoch, this.#question()]));
  readonly plot = $derived(this.#answer?.plot ?? null);
  /** Whether a better picture is still to come. */
  readonly busy = $derived(
    !this.fault && (this.#answer?.key !== this.#key || this.plot?.pass === 'running' || this.plot?.rough === true),
  );

  /** A null question asks for nothing. It must be made while a component starts. */
  constructor(
    private readonly plotter: Plotter,
    question: () => PlotQuestion | null,
  ) {
    this.#question = question;
    $effect(() => {
      void this.#key;
      if (this.#awaited !== 'quick') untrack(() => void this.#ask(false));
    });
    $effect(() => {
      void [doc.size, doc.positions, doc.complete];
      this.#isBehind = true;
      untrack(() => this.#awaited ?? this.#planNext());
    });
    $effect(() => () => {
      this.#latestRequest++;
      clearTimeout(this.#timer);
      void call('plot', { ...NOTHING, plotter, thorough: false, resume: false });
    });
  }

  /** The last curve of a series, even if the viewport or the other series have changed since. */
  drawn(series: Series, kind: PlotRequest['kind']): Trace['drawn'] {
    if (this.#answer?.question.kind !== kind) return null;
    const { question, plot } = this.#answer;
    const index = question.series.findIndex((other) => JSON.stringify(other) === JSON.stringify(series));
    return index < 0 ? null : { curve: plot.curves[index], viewport: plot.viewport };
  }

  /** Goes on with a first pass that the user cancelled. */
  resume(): void {
    this.#subject = '';
    void this.#ask(false);
  }

  async #ask(thorough: boolean): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const request = ++this.#latestRequest;
    const key = this.#key;
    const question = this.#question() ?? NOTHING;
    const subject = JSON.stringify([doc.epoch, question.series]);
    const resume = subject !== this.#subject;
    this.#subject = subject;
    this.#awaited = thorough ? 'thorough' : 'quick';
    this.#isBehind = false;
    const reply = await call('plot', { ...question, plotter: this.plotter, thorough, resume });
    if (request !== this.#latestRequest) return;
    this.#awaited = null;
    this.fault = reply.ok || reply.fault.kind === 'cancelled' ? null : reply.fault;
    if (reply.ok) this.#answer = { question, key, plot: reply.value };
    if (key !== this.#key) return this.#ask(false);
    if (reply.ok) this.#planNext();
  }

  #planNext(): void {
    const { plot } = this;
    if (!plot || this.#timer !== undefined) return;
    const after = (milliseconds: number, thorough: boolean): void => {
      this.#timer = setTimeout(() => void this.#ask(thorough), milliseconds);
    };
    if (plot.pass === 'running') after(POLL_MS, false);
    else if (plot.rough && plot.pass === 'done') after(REST_MS, true);
    // A quick picture of a scatter that has grown would be rough, and so would flicker.
    else if (this.#isBehind) after(POLL_MS / 4, this.#answer?.question.kind === 'scatter');
  }
}
