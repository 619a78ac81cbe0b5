const pen = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
pen.textRendering = 'geometricPrecision';

/** Measures text in a CSS `font`, in whole pixels. */
export function textWidth(text: string, font: string): number {
  pen.font = font;
  return Math.ceil(pen.measureText(text).width);
}
