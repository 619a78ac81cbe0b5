/** Bytes as pixels. Zero is clear, so padding shows as gaps. Other values run from blue through green to red. */
const PALETTE = Array.from({ length: 256 }, (_, value): number[] => {
  const hue = 250 - 250 * (value / 255) ** 0.7;
  const channel = (phase: number): number => {
    const sector = (phase + hue / 30) % 12;
    return 255 * (0.56 - 0.27 * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)));
  };
  return [channel(0), channel(8), channel(4), value === 0 ? 0 : 255];
});

/** The first `columns` bytes of each of `rows` lines of `width` bytes, as RGBA. Past the end it is clear. */
export function pixels(
  bytes: Uint8Array,
  width: number,
  columns: number,
  rows: number,
): Uint8ClampedArray<ArrayBuffer> {
  const image = new Uint8ClampedArray(columns * rows * 4);
  for (let row = 0; row < rows; row++) {
    const line = bytes.subarray(row * width, row * width + columns);
    line.forEach((value, column) => image.set(PALETTE[value], (row * columns + column) * 4));
  }
  return image;
}

/** Pixels to a byte: as many as leave room to drag the edge further. */
export function zoomFor(width: number, room: number): number {
  return Math.max(1, Math.min(8, Math.floor((room * 0.7) / width)));
}
