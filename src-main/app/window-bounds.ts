import * as z from 'zod/mini';
import { checkedOrNull } from './checks';

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A window's size and position. If the position is absent, the system places the window. */
export type Placement = Partial<Rectangle> & Pick<Rectangle, 'width' | 'height'> & { maximized: boolean };

export const MINIMUM = { width: 960, height: 600 };

const USUAL: Placement = { width: 1440, height: 860, maximized: false };
const CASCADE = 28;

const STORED = z.object({
  x: z.optional(z.int()),
  y: z.optional(z.int()),
  width: z.int(),
  height: z.int(),
  maximized: z.boolean(),
});

/**
 * Where a new window goes: as the last one was, but wholly on a screen that is there today, and not exactly over one
 * of the `others`. `screens` are work areas, the primary first.
 */
export function placeWindow(stored: unknown, screens: Rectangle[], others: Rectangle[]): Placement {
  const wanted = checkedOrNull<Placement>(STORED, stored) ?? USUAL;
  let { x = NaN, y = NaN } = wanted;
  const middleX = x + wanted.width / 2;
  const middleY = y + wanted.height / 2;
  const screen = screens.find(
    (area) => middleX >= area.x && middleX < area.x + area.width && middleY >= area.y && middleY < area.y + area.height,
  );
  const area = screen ?? screens[0];
  const width = Math.max(MINIMUM.width, Math.min(wanted.width, area.width));
  const height = Math.max(MINIMUM.height, Math.min(wanted.height, area.height));
  if (!screen) return { width, height, maximized: wanted.maximized };

  while (others.some((other) => other.x === x && other.y === y)) [x, y] = [x + CASCADE, y + CASCADE];
  return {
    x: Math.max(area.x, Math.min(x, area.x + area.width - width)),
    y: Math.max(area.y, Math.min(y, area.y + area.height - height)),
    width,
    height,
    maximized: wanted.maximized,
  };
}
