const pen = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
pen.textRendering = 'geometricPrecision';

/** In whole pixels, for a CSS `font`. */
export function textWidth(text: string, font: string): number {
  pen.font = font;
  return Math.ceil(pen.measureText(text).width);
}
