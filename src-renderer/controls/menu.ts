export interface MenuItem {
  label: string;
  run: () => void;
  /** Quiet text on the right, such as a shortcut. */
  hint?: string;
  /** An item with this property shows a check mark when it is true. */
  checked?: boolean;
  disabled?: boolean;
}

export type MenuEntry = MenuItem | { heading: string } | 'separator';
