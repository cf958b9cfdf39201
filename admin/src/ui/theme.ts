import { createTheme, type CSSVariablesResolver } from '@mantine/core';

/** By how deep a layout stands, as in public/inspector.js. White text passes on each. */
const LEVEL_COLOURS = ['#00749e', '#c2187a', '#8a6400', '#2b7a3d', '#6741d9', '#c2410c'];

export function levelColour(level: number): string {
  return LEVEL_COLOURS[level % LEVEL_COLOURS.length] ?? 'gray';
}

export const theme = createTheme({
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  fontFamilyMonospace: '"JetBrains Mono Variable", ui-monospace, monospace',
  headings: {
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.5rem' }, h2: { fontSize: '1.0625rem' }, h3: { fontSize: '0.9375rem' } },
  },
  primaryColor: 'cyan',
  primaryShade: 8,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    cyan: [
      '#e8f7fd',
      '#cfeefa',
      '#a2ddf4',
      '#71cbee',
      '#4dbbe8',
      '#22a6dc',
      '#0a94c7',
      '#0082b1',
      '#006d96',
      '#005b7e',
    ],
    red: [
      '#fff1f1',
      '#ffe0e0',
      '#ffc4c4',
      '#ffa3a3',
      '#ff8585',
      '#f95f5f',
      '#ea4444',
      '#d92d2d',
      '#c02222',
      '#a31b1b',
    ],
    dark: [
      '#e3e6ea',
      '#c3c8cf',
      '#a3aab4',
      '#78808b',
      '#3b414a',
      '#2e333b',
      '#23272e',
      '#1a1d22',
      '#15171b',
      '#0f1114',
    ],
  },
  components: {
    Modal: { defaultProps: { centered: true, closeButtonProps: { 'aria-label': 'Close' } } },
    Drawer: { defaultProps: { position: 'right', closeButtonProps: { 'aria-label': 'Close' } } },
    InputWrapper: { defaultProps: { withAsterisk: false } },
    Menu: { defaultProps: { position: 'bottom-end', shadow: 'md', withInitialFocusPlaceholder: false } },
    SegmentedControl: { defaultProps: { withItemsBorders: false } },
    Notification: { defaultProps: { closeButtonProps: { 'aria-label': 'Dismiss' } } },
    Tooltip: { defaultProps: { openDelay: 300, events: { hover: true, focus: true, touch: false } } },
  },
});

/** Mantine's own dimmed, placeholder and error colours fall short of WCAG AA. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#16191d',
    '--mantine-color-dimmed': '#59616b',
    '--mantine-color-placeholder': '#6b737d',
    '--mantine-color-error': '#c02222',
  },
  dark: {
    '--mantine-color-dimmed': '#a3aab4',
    '--mantine-color-placeholder': '#969ea9',
    '--mantine-color-error': '#ff8585',
  },
});
