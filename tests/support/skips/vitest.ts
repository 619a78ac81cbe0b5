import type { Reporter, TestModule } from 'vitest/node';
import { reportSkips } from './report';

export default class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const skips = modules
      // The tests after a failed `beforeAll` count as skipped too, and that failure has been reported.
      .filter((module) => module.ok())
      .flatMap((module) => [...module.children.allTests('skipped')])
      .map((test) => ({
        file: test.module.moduleId,
        title: test.fullName,
        note: test.result().note ?? test.meta().skipNote,
      }));
    if (!reportSkips(skips)) process.exitCode = 1;
  }
}
