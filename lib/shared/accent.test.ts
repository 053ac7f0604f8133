import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accentVariables, buttonColors } from './accent';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const rgb = (hex) =>
  (hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex).match(/\w\w/g).map((part) => parseInt(part, 16));
const paletteOf = (scheme) =>
  Object.fromEntries(
    [...read(`lib/browser/palette/${scheme}.css`).matchAll(/(--[\w-]+): (#\w+)/g)].map(([, ...pair]) => pair),
  );

function contrast(...pair) {
  const [darker, lighter] = pair
    .map((color) =>
      color.map((part) => part / 255).map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4)),
    )
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue)
    .sort((one, other) => one - other);
  return (lighter + 0.05) / (darker + 0.05);
}

const controls = read('components/styles/controls.css');
const [brightness, saturation] = ['brightness', 'saturate'].map((name) =>
  Number(controls.match(`${name}\\((.+)\\)`)[1]),
);
const BUTTON_STATES = {
  resting: (color) => color,
  hovered: (color) => color.map((part) => Math.min(255, part * brightness)),
  busy: (color) =>
    color.map(
      (part) => part * saturation + (0.213 * color[0] + 0.715 * color[1] + 0.072 * color[2]) * (1 - saturation),
    ),
};

const PAIRINGS = [
  ...['--page', '--surface', '--sunken', '--accent-soft'].map((ground) => ['--accent', ground]),
  ['--text', '--accent-soft'],
  ['--muted', '--accent-soft'],
];

const anyColor = fc.nat(0xffffff).map((number) => `#${number.toString(16).padStart(6, '0')}`);
const examples = ['#000000', '#ffffff', '#ff0000', '#00ff00', '#0000ff', '#ffff00', '#777777'].map((color) => [color]);

test.each(['light', 'dark'])('in %s, any accent keeps every text at a contrast of 4.5', (scheme) => {
  const palette = paletteOf(scheme);
  const worstOf = (color) => {
    const colors = { ...palette, ...accentVariables(color, scheme) };
    const button = [colors['--on-brand'], colors['--brand']].map(rgb);
    return Math.min(
      ...PAIRINGS.map((pair) => contrast(...pair.map((name) => rgb(colors[name])))),
      ...Object.values(BUTTON_STATES).map((filter) => contrast(...button.map(filter))),
    );
  };
  fc.assert(
    fc.property(anyColor, (color) => worstOf(color) >= 4.5),
    { numRuns: 1500, examples },
  );
});

test('a colour that is readable as it is stays as it is', () => {
  expect(accentVariables('#0a6640', 'light')).toMatchObject({ '--accent': '#0a6640', '--brand': '#0a6640' });
  expect(buttonColors('#ffd400')).toEqual({ fill: '#ffd400', text: '#000000' });
});

test('text on the TV keeps that contrast over any background', () => {
  const tv = read('lib/browser/tv/tv.css');
  const opacity = Number(/\.backdrop {[^}]*opacity: ([\d.]+)/.exec(tv)[1]);
  const palette = paletteOf('dark');
  const behind = (pixel) => rgb(palette['--page']).map((part, index) => part + (rgb(pixel)[index] - part) * opacity);
  expect(tv).toMatch(/\.backdrop \+ \.page {[^}]*--muted: var\(--text\)/);
  fc.assert(
    fc.property(anyColor, (pixel) => contrast(rgb(palette['--text']), behind(pixel)) >= 4.5),
    { examples },
  );
});
