import { build } from './builder';

await build();
