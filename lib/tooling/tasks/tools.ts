import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

const TOOLS = {
  next: 'next/dist/bin/next',
  prettier: 'prettier/bin/prettier.cjs',
  eslint: 'eslint/bin/eslint.js',
  tsc: 'typescript/bin/tsc',
  vitest: 'vitest/vitest.mjs',
  playwright: 'playwright/cli.js',
};

/** Runs an installed tool, and ends this process if it fails. */
export function runTool(tool: keyof typeof TOOLS, ...args: string[]): void {
  const { status } = spawnSync(process.execPath, [`node_modules/${TOOLS[tool]}`, ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** The same, beside other work. It throws if the tool fails. */
export async function startTool(tool: keyof typeof TOOLS, ...args: string[]): Promise<void> {
  const child = spawn(process.execPath, [`node_modules/${TOOLS[tool]}`, ...args], { stdio: 'inherit' });
  const [status] = (await once(child, 'exit')) as [number | null];
  if (status !== 0) throw new Error(`${tool} failed.`);
}
