import { type CSSVariablesResolver, createTheme, type MantineColorsTuple } from '@mantine/core';

// In each palette, white text is readable on shade 8, shade 9 on shade 1, and shade 4 on the dark page.
// biome-ignore format: a palette a line
const PALETTES = {
  green: ['#eff8f1', '#dcf0e2', '#bce3c8', '#96d9ac', '#6fd08f', '#48b46d', '#309a55', '#268848', '#1f7a3f', '#185f32'],
  red: ['#fdf3f2', '#fbe4e1', '#f8c9c4', '#f5aca4', '#f4948a', '#e9665a', '#d9473a', '#c6382c', '#b42d22', '#8f231a'],
  yellow: ['#fdf8e9', '#faefcb', '#f5df9b', '#efd072', '#e9c252', '#d3a222', '#b5850c', '#9b6f04', '#875f00', '#6c4c00'],
  orange: ['#fff5ec', '#fee8d3', '#fcd0a8', '#f9b97e', '#f6a65e', '#e8842b', '#cf6a14', '#b6580c', '#a24b08', '#823c07'],
  blue: ['#f0f6fd', '#dfecfa', '#c0daf5', '#a0c8f2', '#85b9f0', '#5699e0', '#377fcc', '#296fb9', '#2162a7', '#1a4e86'],
  gray: ['#f6f8f6', '#eef2ef', '#e6ebe7', '#dde3de', '#c3ccc5', '#a0aca4', '#66736a', '#56625a', '#3a443d', '#1b221d'],
  dark: ['#e6ebe7', '#c3ccc5', '#a0aca4', '#8b978f', '#3d4741', '#323a35', '#242b27', '#1c211e', '#131715', '#0d100e'],
} as const satisfies Record<string, MantineColorsTuple>;

export const theme = createTheme({
  colors: { ...PALETTES, teal: PALETTES.green },
  primaryColor: 'green',
  primaryShade: 8,
  black: PALETTES.gray[9],
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: 'var(--sans)',
  fontFamilyMonospace: 'var(--mono)',
  fontSizes: { md: '0.9375rem' },
  headings: {
    fontFamily: 'var(--sans)',
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.625rem' }, h2: { fontSize: '1.0625rem' }, h3: { fontSize: '0.9375rem' } },
  },
  components: {
    Anchor: { defaultProps: { underline: 'always' } },
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 600, radius: 'sm' } },
    Card: { defaultProps: { withBorder: true, padding: 'lg', radius: 12, bg: 'var(--card)' } },
    CloseButton: { defaultProps: { 'aria-label': 'Close' } },
  },
});

/** Ties Mantine to the colours of privet.css, which the server's pages use too. */
export const cssVariablesResolver: CSSVariablesResolver = () => {
  const common = {
    '--mantine-color-dimmed': 'var(--dim)',
    '--mantine-color-placeholder': 'var(--faint)',
    '--mantine-color-error': 'var(--danger)',
    '--mantine-color-anchor': 'var(--accent)',
  };
  return { variables: {}, light: common, dark: common };
};
