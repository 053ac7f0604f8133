import { expect, test } from 'vitest';
import { RECIPES } from '@/lib/tooling/testing/recipes';
import { sampleAddresses } from './proxy-addresses';
import { caddyRecipe, nginxRecipe, traefikRecipe } from './proxy-configs';

test("the console's recipes are those of the docs, which run behind the real proxies", () => {
  const addresses = sampleAddresses('127.0.0.1:3000');
  const site = ['https://wiki.example', addresses];
  expect([nginxRecipe(...site), caddyRecipe(...site)]).toEqual([RECIPES['gate.nginx.conf'], RECIPES['gate.Caddyfile']]);
  expect(traefikRecipe(...site)).toBe(RECIPES['gate.traefik.yml']);
  expect(traefikRecipe('http://photos.test:81', addresses)).not.toContain('tls');
  expect(nginxRecipe('http://photos.test:81', addresses)).toMatch(/listen 81;\s+server_name photos.test;\n\n/);
});
