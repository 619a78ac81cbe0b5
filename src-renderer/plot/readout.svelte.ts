import { untrack } from 'svelte';
import type { PlotPlace, PlotValue, Series } from '../../src-main/protocol';
import { call } from '../bridge';
import { doc } from '../state/document.svelte';

interface Question {
  series: Series[];
  place: PlotPlace;
}

/** The cells of some series at a place that moves. One request is on its way at a time, and only the latest follows it. */
export class Readout {
  #answer = $state.raw<{ subject: string; values: (PlotValue | null)[] } | null>(null);
  #question: () => Question | null;
  #isAsking = false;

  readonly #subject = $derived.by(() => JSON.stringify([doc.epoch, this.#question()?.series]));
  readonly #key = $derived.by(() => JSON.stringify([doc.epoch, this.#question()]));
  /** One value for each series. They may be for the place before, but never for other series or another layout. */
  readonly values = $derived(this.#answer?.subject === this.#subject ? this.#answer.values : null);

  /** A readout asks again when `ready` changes. It must be made while a component starts. */
  constructor(question: () => Question | null, ready: () => unknown) {
    this.#question = question;
    $effect(() => {
      void [this.#key, ready()];
      untrack(() => void this.#ask());
    });
  }

  async #ask(): Promise<void> {
    if (this.#isAsking) return;
    this.#isAsking = true;
    for (let asked = ''; asked !== this.#key;) {
      asked = this.#key;
      const subject = this.#subject;
      const question = this.#question();
      const reply = question && (await call('plotValues', question));
      this.#answer = reply?.ok ? { subject, values: reply.value } : null;
    }
    this.#isAsking = false;
  }
}
