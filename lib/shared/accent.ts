// Any colour may be a brand's. Each use of it gets the nearest shade that keeps text at WCAG's contrast of 4.5.

export type Scheme = 'light' | 'dark';
export type Theme = Scheme | 'auto';
export type AccentVariables = Record<'--accent' | '--accent-soft' | '--brand' | '--on-brand', string>;

type Rgb = readonly number[];

const CONTRAST = 4.6;
const STEPS = 100;
const WHITE: Rgb = [255, 255, 255];
const BLACK: Rgb = [0, 0, 0];

/** From the palettes: the surface, and the ground on which an accent stands out least. */
const GROUNDS = {
  light: { surface: '#ffffff', hardest: '#f4f5f8', muted: '#5a6272', away: BLACK },
  dark: { surface: '#191c24', hardest: '#222631', muted: '#a3abbb', away: WHITE },
};

const rgbOf = (hex: string): Rgb => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const hexOf = (rgb: Rgb): string => `#${rgb.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
const mix = (from: Rgb, to: Rgb, share: number): Rgb =>
  from.map((part, index) => Math.round(part + ((to[index] ?? 0) - part) * share));
const weigh = ([red = 0, green = 0, blue = 0]: Rgb): number => 0.2126 * red + 0.7152 * green + 0.0722 * blue;

function luminance(rgb: Rgb): number {
  return weigh(rgb.map((part) => (part <= 10 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4)));
}

function isReadable(text: Rgb, ground: Rgb): boolean {
  const ratio = (luminance(text) + 0.05) / (luminance(ground) + 0.05);
  return Math.max(ratio, 1 / ratio) >= CONTRAST;
}

/** The first colour on the way to `goal` that is good, and how far along it lies. */
function nearest(color: Rgb, goal: Rgb, isGood: (shade: Rgb) => boolean): { shade: Rgb; step: number } {
  let step = 0;
  while (step < STEPS && !isGood(mix(color, goal, step / STEPS))) step++;
  return { shade: mix(color, goal, step / STEPS), step };
}

/** A button at rest, under the pointer and busy, as the filters of controls.css draw it. */
function buttonStates(fill: Rgb): Rgb[] {
  const grey = weigh(fill);
  return [fill, fill.map((part) => Math.min(255, part * 1.1)), mix(fill, [grey, grey, grey], 0.4)];
}

/** The main button keeps the brand's own colour where it can, under white or black text. */
export function buttonColors(color: string): { fill: string; text: string } {
  const under = (text: Rgb, goal: Rgb): { shade: Rgb; step: number } =>
    nearest(rgbOf(color), goal, (fill) => buttonStates(fill).every((state) => isReadable(text, state)));
  const [white, black] = [under(WHITE, BLACK), under(BLACK, WHITE)];
  return white.step <= black.step
    ? { fill: hexOf(white.shade), text: hexOf(WHITE) }
    : { fill: hexOf(black.shade), text: hexOf(BLACK) };
}

/** `color` is `#rrggbb`. */
export function accentVariables(color: string, scheme: Scheme): AccentVariables {
  const { surface, hardest, muted, away } = GROUNDS[scheme];
  const tint = mix(rgbOf(surface), rgbOf(color), scheme === 'light' ? 0.12 : 0.2);
  const soft = nearest(tint, rgbOf(surface), (shade) => isReadable(rgbOf(muted), shade)).shade;
  const accent = nearest(rgbOf(color), away, (shade) => isReadable(shade, soft) && isReadable(shade, rgbOf(hardest)));
  const { fill, text } = buttonColors(color);
  return { '--accent': hexOf(accent.shade), '--accent-soft': hexOf(soft), '--brand': fill, '--on-brand': text };
}

export function accentCss(color: string, theme: Theme): string {
  if (theme === 'auto') {
    return `${accentCss(color, 'light')}@media (prefers-color-scheme:dark){${accentCss(color, 'dark')}}`;
  }
  const declarations = Object.entries(accentVariables(color, theme)).map((pair) => pair.join(':'));
  return `:root{${declarations.join(';')}}`;
}

export function accentPath(color: string, theme: Theme): string {
  return `/api/brand/colors?accent=${color.slice(1)}&theme=${theme}`;
}
