import type { BuildOptions } from 'esbuild';

export const SERVER_BUNDLE = 'dist/scanpass.js';

export const FOR_NODE: BuildOptions = { bundle: true, packages: 'external', platform: 'node', format: 'esm' };

export const SERVER: BuildOptions = {
  ...FOR_NODE,
  entryPoints: [{ in: 'lib/runtime/cli/cli.ts', out: 'scanpass' }],
  outdir: 'dist',
  // So that a part which is imported on first use also loads its packages only then.
  splitting: true,
  chunkNames: 'parts/[name]-[hash]',
};

// esbuild turns object spread into a call of this function, which came with Chromium 54.
const DESCRIPTORS_POLYFILL = `Object.getOwnPropertyDescriptors||(Object.getOwnPropertyDescriptors=function(o){
var all={};Reflect.ownKeys(o).forEach(function(k){all[k]=Object.getOwnPropertyDescriptor(o,k)});return all});`;

/** The scripts and styles of the pages that run without React. Next serves them as static files. */
export const PLAIN_PAGES: BuildOptions = {
  entryPoints: [
    { in: 'lib/browser/tv/main.ts', out: 'assets/tv' },
    { in: 'lib/browser/tv/tv.css', out: 'assets/tv' },
    { in: 'lib/browser/embed/main.ts', out: 'assets/embed' },
    { in: 'lib/browser/embed/embed.css', out: 'assets/embed' },
    { in: 'lib/browser/notice/main.ts', out: 'assets/notice' },
    { in: 'lib/browser/palette/dark.css', out: 'assets/dark' },
    { in: 'lib/browser/widget/main.ts', out: 'widget' },
  ],
  outdir: 'public',
  bundle: true,
  minify: true,
  format: 'iife',
  banner: { js: DESCRIPTORS_POLYFILL },
  target: ['es2015', 'chrome53'],
};

export const PAGE_STYLES: BuildOptions = {
  entryPoints: ['components/styles/pages.css'],
  outdir: 'public/assets',
  bundle: true,
  minify: true,
  target: ['chrome64', 'safari12'],
};
