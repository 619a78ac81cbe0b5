<script lang="ts" module>
  /** Each icon is a path of strokes on a 16-pixel square. */
  const PATHS = {
    check: 'M3.5 8.5l3 3 6-7',
    close: 'M4 4l8 8M12 4l-8 8',
    plus: 'M8 3.5v9M3.5 8h9',
    more: 'M3.5 8a.4.4 0 100 .01M8.4 8a.4.4 0 100 .01M13.3 8a.4.4 0 100 .01',
    'chevron-down': 'M4.5 6.5L8 10l3.5-3.5',
    'chevron-right': 'M6.5 4.5L10 8l-3.5 3.5',
    'arrow-up': 'M8 13V3M4.5 6.5L8 3l3.5 3.5',
    'arrow-down': 'M8 3v10M4.5 9.5L8 13l3.5-3.5',
    search: 'M11.5 7a4.5 4.5 0 11-9 0 4.5 4.5 0 019 0zM10.3 10.3l3.2 3.2',
    filter: 'M2.5 3.5h11L9.3 8.5v4l-2.6 1v-5z',
    table: 'M2 3h12v10H2zM2 6.5h12M6.5 6.5V13',
    expand: 'M9.5 2.5h4v4M13.5 2.5L9 7M6.5 13.5h-4v-4M2.5 13.5L7 9',
    warning: 'M8 2.5l6 10.5H2zM8 6.8v2.6M8 11.2v.1',
    pin: 'M5.5 2.5h5M6.5 2.5v4L4.5 9.5h7L9.5 6.5v-4M8 9.5v4',
    follow: 'M8 2.5v8M4.5 7L8 10.5 11.5 7M3.5 13.5h9',
    'pane-left': 'M2 3h12v10H2zM6 3v10',
    'pane-bottom': 'M2 3h12v10H2zM2 9.5h12',
    'pane-right': 'M2 3h12v10H2zM10 3v10',
  };

  export type IconName = keyof typeof PATHS;
</script>

<script lang="ts">
  const { name, size = 16 }: { name: IconName; size?: number } = $props();
</script>

<svg width={size} height={size} viewBox="0 0 16 16" aria-hidden="true"><path d={PATHS[name]} /></svg>

<style>
  svg {
    flex: none;
    fill: none;
    stroke: currentcolor;
    stroke-width: 1.4;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
