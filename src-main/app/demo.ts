import type { DemoName } from '../protocol';
import { resourcePath } from '../source/install';

export interface Demo {
  file: string;
  layoutFile: string;
}

export const DEMOS: Record<DemoName, Demo> = {
  rig: { file: resourcePath('demo.bin'), layoutFile: resourcePath('demo.layout.json') },
  serial: { file: resourcePath('serial-demo.bin'), layoutFile: resourcePath('serial-demo.layout.json') },
};

export function demoAt(path: string): Demo | undefined {
  return Object.values(DEMOS).find(({ file }) => file === path);
}
