import { buildIfStale } from './builder';
import { buildLibrary } from './library';

// npm runs this before it packs, and when it installs from a git URL.
await buildIfStale();
await buildLibrary();
