/** Answers a window's calls for plots, and runs the first pass over the series that it shows. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Runner } from '../jobs/job';
import { BytegridError, cancelled, toFault } from '../messages/errors';
import type { Curve, Plot, PlotColumn, PlotPlace, PlotRequest, Plotter, PlotValue, Series } from '../protocol';
import {
  axesOf,
  extentOf,
  isSummedUp,
  linePicture,
  nearestRows,
  plotColumns,
  plottedNumbers,
  scatterPicture,
  stepFirstPass,
  valuesTask,
  type SeriesGroup,
} from '../query/plot';
import type { JobList } from './job-list';
import { outlivingThreads } from '../worker/pool';
import { PyramidCache } from './pyramid-cache';
import type { Selection, Snapshot } from './selection';

export interface PlotHost {
  runner: Runner;
  jobs: JobList;
  /** Throws a usage error if there is no such table. */
  selectionOf(table: string): Selection;
  /** Tells the host that a reader has found the file changed. */
  sawChange(): void;
}

/** The series of one table and x axis, with the rows that the table has at one moment. */
interface Group extends SeriesGroup {
  name: string;
  selection: Selection;
  snapshot: Snapshot;
}

/** Where a series is among the groups, or why it is in none. */
type Membership = { group: Group; member: number } | { problem: string };

/** A picture waits this long for the first pass, so that a small file is drawn once, and whole. */
const PATIENCE_MS = 100;
const NO_POINTS = { x: new Float64Array(), y: new Float64Array(), row: new Float64Array(), density: null };
const UNIT_SPAN = { from: 0, to: 1 };

export class Plots {
  readonly #cache = new PyramidCache();
  /** What each plotter shows, the way to give up its picture, and whether the user has cancelled its first pass. */
  readonly #plotters = new Map<Plotter, { series: Series[]; drawing: AbortController; stopped: boolean }>();
  #pass: Promise<void> | null = null;
  /** Why the last pass failed, until a plotter has been told. */
  #failure: { error: unknown } | null = null;

  constructor(private readonly host: PlotHost) {}

  async plot(request: PlotRequest): Promise<Plot> {
    const { plotter, series, thorough, resume } = request;
    const earlier = this.#plotters.get(plotter);
    earlier?.drawing.abort(cancelled());
    const state = { series, drawing: new AbortController(), stopped: !resume && earlier?.stopped === true };
    this.#plotters.set(plotter, state);

    if (!state.stopped && !(await this.#withGroups(series, (groups) => groups.every(isSummedUp)))) {
      // A pass that is under way has had its chance to be quick, unless the series are new to it.
      const isNew = !this.#pass || resume;
      this.#pass ??= this.#runPass();
      if (isNew) await Promise.race([this.#pass, sleep(PATIENCE_MS)]);
    }
    const failure = this.#failure;
    this.#failure = null;
    if (failure) throw failure.error;

    const controller = state.drawing;
    const draw = (progress: Job['progress']): Promise<Plot> =>
      this.#withGroups(series, async (groups, memberships) => {
        const isFound = groups.every(({ selection }) => !selection.busy || selection.complete);
        const pass = isFound && groups.every(isSummedUp) ? 'done' : state.stopped ? 'stopped' : 'running';
        const jobOn = (group: Group): Job => this.#jobOn(group, controller.signal, progress);
        return { ...(await picture(request, groups, memberships, jobOn)), pass };
      });
    if (!thorough) return draw(() => {});
    return this.host.jobs.track({ kind: 'plot', label: 'Drawing the plot', controller, quiet: true }, draw);
  }

  columns(table: string): PlotColumn[] {
    return plotColumns(this.host.selectionOf(table).table);
  }

  /** The series of a row's own table are read at that row, and the others where their x is nearest to the row's. */
  values(series: Series[], place: PlotPlace): Promise<(PlotValue | null)[]> {
    return this.#withGroups(series, async (groups, memberships) => {
      const values = new Map<Group, (PlotValue | null)[]>();
      const isOwn = ({ name }: Group): boolean => 'table' in place && name === place.table;
      let x = 'x' in place ? place.x : NaN;
      for (const group of [...groups.filter(isOwn), ...groups.filter((other) => !isOwn(other))]) {
        const job = this.#jobOn(group, new AbortController().signal, () => {});
        let rows: (number | null)[] = [];
        if ('row' in place && isOwn(group))
          rows = place.row < job.table.count ? group.members.map(() => place.row) : [];
        else if (Number.isFinite(x)) rows = await nearestRows(job, group, x);
        const found = await job.runner.run(job.table, valuesTask, { ...axesOf(group), rows });
        if (isOwn(group)) x = found[0]?.x ?? NaN;
        values.set(group, found);
      }
      return memberships.map((at) => ('group' in at && values.get(at.group)?.[at.member]) || null);
    });
  }

  /** Looks again before each step at what is wanted, and at the tables as they are then. */
  async #runPass(): Promise<void> {
    const controller = new AbortController();
    controller.signal.addEventListener('abort', () => {
      for (const plotter of this.#plotters.values()) plotter.stopped = true;
    });
    const step = (progress: Job['progress']): Promise<boolean> => {
      const wanted = [...this.#plotters.values()].flatMap(({ series, stopped }) => (stopped ? [] : series));
      return this.#withGroups(wanted, async (groups) => {
        const next = groups.find((group) => !isSummedUp(group));
        if (next)
          await stepFirstPass(
            this.#jobOn(next, controller.signal, () => progress(shareDone(groups))),
            next,
          );
        return next !== undefined;
      });
    };
    try {
      await this.host.jobs.track({ kind: 'plot', label: 'Plotting', controller, quiet: true }, async (progress) => {
        while (await step(progress));
      });
    } catch (error) {
      if (toFault(error).kind !== 'cancelled') this.#failure = { error };
    } finally {
      this.#pass = null;
      this.#cache.trim([...this.#plotters.values()].flatMap(({ series }) => series).length);
    }
  }

  #jobOn({ snapshot }: Group, signal: AbortSignal, progress: Job['progress']): Job {
    return { table: snapshot.table, runner: this.host.runner, signal, progress };
  }

  /** Holds the rows of the series' tables while `work` runs. It fails as `cancelled` if the file changes under it. */
  async #withGroups<T>(series: Series[], work: (groups: Group[], at: Membership[]) => T | Promise<T>): Promise<T> {
    const groups = new Map<string, Group>();
    try {
      const memberships = series.map((one) => this.#join(one, groups));
      return await outlivingThreads(async () => work([...groups.values()], memberships));
    } catch (error) {
      if (toFault(error).kind !== 'changed') throw error;
      if ([...groups.values()].every((group) => this.#isCurrent(group))) this.host.sawChange();
      throw cancelled();
    } finally {
      for (const { snapshot } of groups.values()) snapshot.release();
    }
  }

  #isCurrent({ name, snapshot }: Group): boolean {
    const selection = orProblem(() => this.host.selectionOf(name));
    return 'table' in selection && selection.table.source === snapshot.table.source;
  }

  #join(series: Series, groups: Map<string, Group>): Membership {
    return orProblem(() => {
      const { table: name, column, x } = series;
      const selection = this.host.selectionOf(name);
      plottedNumbers(selection.table.column(column));
      if (typeof x !== 'string') plottedNumbers(selection.table.column(x.column));
      const key = JSON.stringify([name, x]);
      let group = groups.get(key);
      if (!group) {
        const snapshot = selection.snapshot();
        group = { name, selection, snapshot, rows: snapshot.between(0, Infinity), x, members: [] };
        groups.set(key, group);
      }
      const pyramid = this.#cache.pyramidOf({ table: name, column, x }, selection);
      const known = group.members.findIndex((member) => member.pyramid === pyramid);
      return { group, member: known >= 0 ? known : group.members.push({ column, pyramid }) - 1 };
    });
  }
}

async function picture(
  { kind, x, y, width, height, thorough }: PlotRequest,
  groups: Group[],
  memberships: Membership[],
  jobOn: (group: Group) => Job,
): Promise<Omit<Plot, 'pass'>> {
  const extent = extentOf(groups);
  const viewport = { x: x ?? extent?.x ?? UNIT_SPAN, y: y ?? extent?.y ?? UNIT_SPAN, width, height };
  const take = kind === 'lines' ? linePicture : scatterPicture;
  const pictures = [];
  for (const group of groups) pictures.push(await take(jobOn(group), group, viewport, thorough));
  const drawn = pictures.map(({ curves }) => curves);
  const curves = memberships.map((at): Curve => {
    if ('problem' in at) return { ...NO_POINTS, rising: true, problem: at.problem };
    const rising = at.group.members[at.member].pyramid.top.rises(0);
    return { ...drawn[groups.indexOf(at.group)][at.member], rising, problem: null };
  });
  return { curves, extent, viewport, rough: pictures.some(({ rough }) => rough) };
}

function shareDone(groups: Group[]): number {
  const shares = groups.flatMap(({ rows, members }) =>
    members.map(({ pyramid }) => (pyramid.done < rows.count ? pyramid.done / rows.count : 1)),
  );
  return shares.reduce((sum, share) => sum + share) / shares.length;
}

function orProblem<T>(work: () => T): T | { problem: string } {
  try {
    return work();
  } catch (error) {
    if (error instanceof BytegridError && error.kind === 'usage') return { problem: error.message };
    throw error;
  }
}
