import type { Reporter, TestCase, TestResult } from '@playwright/test/reporter';
import { reportSkips, type Skip } from './report';

export default class SkipReporter implements Reporter {
  readonly #skips: Skip[] = [];

  onTestEnd({ location, title, annotations }: TestCase, { status }: TestResult) {
    if (status !== 'skipped') return;
    this.#skips.push({
      file: location.file,
      title,
      note: annotations.find(({ type }) => type === 'skip')?.description,
    });
  }

  async onEnd() {
    return reportSkips(this.#skips) ? undefined : { status: 'failed' as const };
  }
}
