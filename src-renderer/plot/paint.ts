/**
 * Paints a scene on a canvas. No chart library is used: they want all series on one list of x values, or all points in
 * memory, while ours come reduced to pixels, each with x values of its own, or as densities.
 */
import type { Span } from '../../src-main/protocol';
import { textWidth } from '../text-width';
import { paintDensity, paintDots, paintLine, paintTrack, type Pen } from './paint-curves';
import { AXIS_FONT, AXIS_HEIGHT, xPixel, yPixel, type Lane, type Scene } from './scene';

/** Gives the value of a CSS colour. */
export type Palette = (colour: string) => string;

/** A canvas understands neither variables nor `light-dark()`, so an element works the colours out. */
export function paletteOf(host: HTMLElement): Palette {
  const known = new Map<string, string>();
  return (colour) => {
    if (!known.has(colour)) {
      host.style.color = colour;
      known.set(colour, getComputedStyle(host).color);
      host.style.color = '';
    }
    return known.get(colour) as string;
  };
}

/** Sizes and clears a canvas, and gives a pen that counts in CSS pixels. */
export function penFor(canvas: HTMLCanvasElement, width: number, height: number, density: number): Pen {
  canvas.width = Math.round(width * density);
  canvas.height = Math.round(height * density);
  const pen = canvas.getContext('2d') as Pen;
  pen.scale(density, density);
  return pen;
}

export function paintLanes(pen: Pen, scene: Scene, palette: Palette): void {
  const { gutter, width, height } = scene;
  pen.font = AXIS_FONT;
  pen.textAlign = 'right';
  pen.textBaseline = 'middle';
  pen.fillStyle = palette('var(--line-faint)');
  for (const { value } of scene.xTicks) pen.fillRect(Math.floor(xPixel(scene, value)), 0, 1, height);
  for (const lane of scene.lanes) {
    for (const { value, label } of lane.ticks) {
      const y = Math.floor(yPixel(lane, value));
      pen.fillStyle = palette('var(--line-faint)');
      pen.fillRect(gutter, y, width - gutter, 1);
      pen.fillStyle = palette('var(--text-muted)');
      pen.fillText(label, gutter - 6, y + 1);
    }
    pen.fillStyle = palette('var(--line)');
    pen.fillRect(0, lane.top + lane.height - 1, width, 1);
    paintTraces(pen, scene, lane, palette);
  }
}

/** Paints the labels of the x axis in a strip that starts at `top`, except those that reach into the `covered` pixels. */
export function paintAxis(pen: Pen, scene: Scene, palette: Palette, top: number, covered?: Span): void {
  pen.font = AXIS_FONT;
  pen.textAlign = 'center';
  pen.textBaseline = 'middle';
  pen.fillStyle = palette('var(--text-muted)');
  for (const { value, label } of scene.xTicks) {
    const x = xPixel(scene, value);
    const half = textWidth(label, AXIS_FONT) / 2;
    const isCovered = covered && x + half > covered.from && x - half < covered.to;
    if (!isCovered && x >= half && x + half <= scene.width) pen.fillText(label, x, top + AXIS_HEIGHT / 2);
  }
}

export function paintTraces(pen: Pen, scene: Scene, lane: Lane, palette: Palette): void {
  pen.save();
  pen.beginPath();
  pen.rect(scene.gutter, lane.top, scene.width - scene.gutter, lane.height);
  pen.clip();
  pen.lineWidth = 1.3;
  pen.lineJoin = 'bevel';
  for (const { drawn, colour, stepped } of lane.traces) {
    if (!drawn) continue;
    const { curve, viewport } = drawn;
    pen.fillStyle = pen.strokeStyle = palette(colour);
    // One series must not wholly hide another.
    pen.globalAlpha = lane.traces.length > 1 ? 0.8 : 1;
    if (curve.density) paintDensity(pen, scene, lane, curve, viewport);
    else if (scene.style === 'scatter') paintDots(pen, scene, lane, curve, curve.x.keys(), curve.x.length);
    else if (scene.style === 'track') paintTrack(pen, scene, lane, curve);
    else paintLine(pen, scene, lane, curve, stepped);
  }
  pen.restore();
}
