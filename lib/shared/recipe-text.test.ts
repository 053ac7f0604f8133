import { expect, test } from 'vitest';
import { PRESET_NAMES, presetFields } from './app-presets';
import { recipeText } from './recipe-text';

test.for(['openid', ...PRESET_NAMES])(
  'the %s recipe has the secret in its one place, whatever else it holds',
  (kind) => {
    const { redirect_uris } = presetFields(
      kind === 'openid' ? 'gitea' : kind,
      'https://a.example/<YOUR_CLIENT_SECRET>',
    );
    const values = { app: { client_id: 'a', has_secret: true, redirect_uris }, publicUrl: 'https://login.example' };
    expect(recipeText({ kind }, { ...values, secret: 's3$&' }).split('s3$&')).toHaveLength(2);
  },
);
