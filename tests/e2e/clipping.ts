import type { Locator } from '@playwright/test';

/** The texts on screen that their own boxes cut short, and the boxes that could scroll sideways but hide it. */
export function clippedIn(part: Locator) {
  return part.evaluate((root) =>
    [root, ...root.querySelectorAll('*')]
      .filter((element) => element.checkVisibility() && element.scrollWidth > element.clientWidth)
      .filter((element) => element.clientWidth > 0 && /hidden|clip/.test(getComputedStyle(element).overflowX))
      .map((element) =>
        element instanceof HTMLInputElement ? element.value : element.textContent!.trim().slice(0, 40),
      ),
  );
}
