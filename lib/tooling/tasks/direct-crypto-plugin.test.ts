import { build } from 'esbuild';
import fc from 'fast-check';
import * as stock from 'iron-session';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DIRECT_CRYPTO } from './direct-crypto-plugin';

test('iron-session on our primitives and on its own open the same seals, and no altered one', async () => {
  const stdin = { contents: "export { sealData, unsealData } from 'iron-session';", resolveDir: process.cwd() };
  const options = { stdin, bundle: true, write: false, format: 'esm', platform: 'node', plugins: [DIRECT_CRYPTO] };
  const [{ text }] = (await build(options)).outputFiles;
  const direct = await import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(text).toString('base64')}`);
  const webCrypto = vi.spyOn(crypto.subtle, 'importKey');
  onTestFinished(() => webCrypto.mockRestore());
  await direct.sealData({}, { password: 'a'.repeat(32) });
  expect(webCrypto).not.toHaveBeenCalled();

  const secret = fc.string({ unit: 'grapheme', minLength: 32 });
  const property = fc.asyncProperty(fc.string({ unit: 'grapheme' }), secret, fc.nat(), async (id, password, place) => {
    const key = { password, ttl: 0 };
    const [ours, theirs] = [await direct.sealData({ id }, key), await stock.sealData({ id }, key)];
    expect([await stock.unsealData(ours, key), await direct.unsealData(theirs, key)]).toEqual([{ id }, { id }]);

    const index = place % (ours.length - '~2'.length);
    const altered = ours.slice(0, index) + (ours[index] === 'a' ? 'b' : 'a') + ours.slice(index + 1);
    expect(await direct.unsealData(altered, key).catch(() => ({}))).toEqual({});
    expect(await direct.unsealData(ours, { password: `x${password}`, ttl: 0 })).toEqual({});
  });
  await fc.assert(property, { seed: 26, numRuns: 200 });
});
