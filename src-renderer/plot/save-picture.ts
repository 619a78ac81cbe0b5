/** The plot as a PNG file: the lanes as they are on screen, with their legend and the name of the x axis. */
import { attempt, notices } from '../state/notices.svelte';
import { textWidth } from '../text-width';
import { paintAxis, paintLanes, paletteOf, penFor } from './paint';
import { AXIS_FONT, AXIS_HEIGHT, LEGEND_LINE, type Scene, type Trace } from './scene';

const LEGEND_FONT = '12px Inter, sans-serif';
const MARGIN = 12;
const SWATCH = 22;
/** The picture has this many pixels for each of the window's, so that it stays sharp in a report. */
const DENSITY = 2;

export async function savePicture(scene: Scene, axisTitle: string): Promise<void> {
  const titleOf = ({ label, unit }: Trace): string => (unit ? `${label} (${unit})` : label);
  const titles = scene.lanes.flatMap(({ traces }) => traces.map(titleOf));
  const legendWidth = MARGIN + SWATCH + Math.max(...titles.map((title) => textWidth(title, LEGEND_FONT)));
  const width = scene.width + legendWidth + MARGIN;
  const height = Math.max(scene.height + 2 * AXIS_HEIGHT, titles.length * LEGEND_LINE) + MARGIN;
  const canvas = document.createElement('canvas');
  const pen = penFor(canvas, width, height, DENSITY);
  const palette = paletteOf(document.body);
  pen.fillStyle = palette('var(--surface)');
  pen.fillRect(0, 0, width, height);
  pen.translate(0, MARGIN / 2);
  paintLanes(pen, scene, palette);
  paintAxis(pen, scene, palette, scene.height);
  pen.font = AXIS_FONT;
  pen.fillText(axisTitle, (scene.gutter + scene.width) / 2, scene.height + 1.5 * AXIS_HEIGHT);

  pen.font = LEGEND_FONT;
  pen.textAlign = 'left';
  for (const { traces, top } of scene.lanes) {
    traces.forEach((trace, line) => {
      const y = top + 2 + (line + 0.5) * LEGEND_LINE;
      pen.fillStyle = palette(trace.colour);
      pen.fillRect(scene.width + MARGIN, y - 2, SWATCH - 8, 3);
      pen.fillStyle = palette('var(--text)');
      pen.fillText(titleOf(trace), scene.width + MARGIN + SWATCH, y);
    });
  }
  const saved = await attempt('savePlot', { png: canvas.toDataURL('image/png').split(',')[1] });
  if (saved) notices.show(`Wrote ${saved.name}.`);
}
