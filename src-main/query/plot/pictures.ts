/** Pictures of a viewport, taken from the pyramids, and from the rows where a pyramid is too coarse. */
import type { RowSlice } from '../../decode/table';
import { SLICE_BYTES, type Job, type Task } from '../../jobs/job';
import { mapSteps } from '../steps';
import { Boxes, CORNERS } from './boxes';
import { DensityBuckets, eachPoint, LineBuckets, PointList, Ruler } from './buckets';
import { axesOf, type SeriesGroup } from './first-pass';
import type { Curve, Plot, Viewport } from './messages';
import { lengthOf, union, type Pyramid, type Stretch } from './pyramid';
import { densityTask, linesTask, pointsTask, type SlicesArgs } from './tasks';

/** A picture that must come at once reads no more than this many values, and this many bytes of the file. */
const QUICK_VALUES = { lines: 16e6, scatter: 1e6 };
const QUICK_BYTES = 96 * 2 ** 20;
/** A density's result is large however few rows it has, so its tasks get more of them. */
const DENSITY_SLICE_BYTES = 4 * SLICE_BYTES;
/** A scatter of up to this many rows has each of its points drawn. */
const MOST_SINGLE_POINTS = 50_000;

export interface Picture {
  /** There is one for each member of the group. */
  curves: Pick<Curve, 'x' | 'y' | 'row' | 'density'>[];
  rough: boolean;
}

export function extentOf(groups: SeriesGroup[]): Plot['extent'] {
  const all = Boxes.empty(1);
  for (const group of groups) {
    for (const { pyramid } of group.members) {
      all.merge(0, pyramid.top, 0);
      eachSampled(group, pyramid, (x, y, row) => all.addPoint(0, x, y, row));
    }
  }
  return all.count(0) > 0 ? { x: all.xSpan(0), y: all.ySpan(0) } : null;
}

/** The lowest and the highest value of each pixel column are among the points, or are outdone within one column. */
export async function linePicture(
  job: Job,
  group: SeriesGroup,
  viewport: Viewport,
  thorough: boolean,
): Promise<Picture> {
  const ruler = new Ruler(viewport.x, viewport.width);
  const results = group.members.map(() => new LineBuckets(ruler));
  const wide = group.members.flatMap(({ pyramid }, i) => {
    const { add } = results[i];
    eachSampled(group, pyramid, add);
    const settles = (boxes: Boxes, box: number): boolean => {
      const span = boxes.xSpan(box);
      const isSettled = ruler.misses(span) || ruler.resolves(span);
      if (isSettled) boxes.corners(box, add);
      return isSettled;
    };
    return pyramid.descend(settles, (boxes, box) => boxes.corners(box, add));
  });
  const stretches = union(wide, group.rows.count);
  const rough = !thorough && lengthOf(stretches) > quickRows(job, group, QUICK_VALUES.lines);
  for await (const parts of read(job, group, rough ? [] : stretches, linesTask, { viewport })) {
    parts.forEach((points, i) => eachPoint(points, results[i].add));
  }
  return { curves: results.map(({ points }) => ({ ...points, density: null })), rough };
}

export async function scatterPicture(
  job: Job,
  group: SeriesGroup,
  viewport: Viewport,
  thorough: boolean,
): Promise<Picture> {
  const across = new Ruler(viewport.x, viewport.width);
  const down = new Ruler(viewport.y, viewport.height);
  const misses = (boxes: Boxes, box: number): boolean =>
    across.misses(boxes.xSpan(box)) || down.misses(boxes.ySpan(box));
  const seen = group.members.flatMap(({ pyramid }) => pyramid.descend(misses));
  // One more row on either side lets a track run on to the edge.
  const widened = seen.map(({ from, to }) => ({ from: from - 1, to: to + 1 }));
  const stretches = union(widened, group.rows.count);
  const isSampled = group.members.some(({ pyramid }) => pyramid.sample && pyramid.done < group.rows.count);
  if (isSampled || lengthOf(stretches) > MOST_SINGLE_POINTS) return densityPicture(job, group, viewport, thorough);
  const results = group.members.map(() => new PointList());
  for await (const parts of read(job, group, stretches, pointsTask, {})) {
    parts.forEach((points, i) => eachPoint(points, results[i].add));
  }
  return { curves: results.map(({ points }) => ({ ...points, density: null })), rough: false };
}

/** Each series is read by itself, since a row that one has counted from its pyramid must not be counted again. */
async function densityPicture(job: Job, group: SeriesGroup, viewport: Viewport, thorough: boolean): Promise<Picture> {
  const picture: Picture = { curves: [], rough: false };
  for (const member of group.members) {
    const buckets = new DensityBuckets(viewport);
    const { across, down } = buckets;
    const addCorners = (boxes: Boxes, box: number, count: number): void =>
      boxes.corners(box, (x, y, row) => buckets.add(x, y, row, count / CORNERS.length));
    const unread: [Boxes, number][] = [];
    const settles = (boxes: Boxes, box: number): boolean => {
      const xSpan = boxes.xSpan(box);
      const ySpan = boxes.ySpan(box);
      if (!across.resolves(xSpan) || !down.resolves(ySpan)) return across.misses(xSpan) || down.misses(ySpan);
      addCorners(boxes, box, boxes.count(box));
      return true;
    };
    const wide = member.pyramid.descend(settles, (boxes, box) => unread.push([boxes, box]));
    const all = union(wide, group.rows.count);
    const step = thorough ? 1 : Math.ceil(lengthOf(all) / quickRows(job, group, QUICK_VALUES.scatter));
    // A rough picture has a sample of the blocks for the density, and the corners of all for the outliers.
    if (step > 1) for (const [boxes, box] of unread) addCorners(boxes, box, CORNERS.length);
    eachSampled(group, member.pyramid, (x, y, row) => buckets.add(x, y, row, 1));
    const stretches = step > 1 ? cut(all, member.pyramid.block).filter((_, i) => i % step === 0) : all;
    const own = { ...group, members: [member] };
    for await (const [part] of read(job, own, stretches, densityTask, { viewport }, DENSITY_SLICE_BYTES)) {
      const { x, y, row, density } = part;
      for (let i = 0; i < x.length; i++) buckets.add(x[i], y[i], row[i], density[i] * step);
    }
    picture.curves.push(buckets.points);
    picture.rough ||= step > 1;
  }
  return picture;
}

/** Finds the row of each series whose x is nearest to this one. A series with no points gives null. */
export async function nearestRows(job: Job, group: SeriesGroup, x: number): Promise<(number | null)[]> {
  const span = { from: x, to: x };
  const { curves } = await linePicture(job, group, { x: span, y: span, width: 1, height: 1 }, false);
  return curves.map((curve) => {
    const distances = curve.x.map((other) => Math.abs(other - x));
    return curve.row[distances.indexOf(Math.min(...distances))] ?? null;
  });
}

function eachSampled({ rows }: SeriesGroup, { sample, done }: Pyramid, sink: Parameters<typeof eachPoint>[1]): void {
  if (sample && done < rows.count) eachPoint(sample.points, sink);
}

function quickRows({ table }: Job, { members }: SeriesGroup, values: number): number {
  return Math.min(table.rowsIn(QUICK_BYTES), values / (members.length + 1));
}

/** Cuts stretches into ones of at most `length` positions. */
function cut(stretches: Stretch[], length: number): Stretch[] {
  const pieces: Stretch[] = [];
  for (const { from, to } of stretches) {
    for (let at = from; at < to; at += length) pieces.push({ from: at, to: Math.min(to, at + length) });
  }
  return pieces;
}

/** Runs a task over the stretches, with short ones gathered and long ones cut so that each run has like work. */
function read<Args extends SlicesArgs, Result>(
  job: Job,
  group: SeriesGroup,
  stretches: Stretch[],
  task: Task<Args, Result>,
  args: Omit<Args, keyof SlicesArgs>,
  sliceBytes = SLICE_BYTES,
): AsyncGenerator<Result> {
  const sliceRows = job.table.rowsIn(sliceBytes);
  const steps: Stretch[][] = [];
  let room = 0;
  for (const piece of cut(stretches, sliceRows)) {
    if (room <= 0) {
      steps.push([]);
      room = sliceRows;
    }
    steps[steps.length - 1].push(piece);
    room -= piece.to - piece.from;
  }
  return mapSteps(job, steps.length, (step) => {
    const slices: RowSlice[] = steps[step].map(({ from, to }) => group.rows.slice(from, to));
    return job.runner.run(job.table, task, { ...args, ...axesOf(group), slices } as Args);
  });
}
