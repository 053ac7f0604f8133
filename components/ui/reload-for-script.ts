/**
 * Catches the failure of an `import()`. An upgrade removes the scripts of open pages, and a page never asks again for one that
 * failed, so only a reload helps, once the server answers. Use it only after a tap, or the page could reload for ever.
 */
export async function reloadForScript(error: Error): Promise<never> {
  const script = /\/_next\/static\/\S+/.exec(error.message)?.[0];
  if (script === undefined || (await fetch(script, { method: 'HEAD' })).status >= 500) throw error;
  location.reload();
  // The button stays busy until the page is gone.
  return new Promise(() => undefined);
}
