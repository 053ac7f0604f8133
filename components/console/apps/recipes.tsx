import { type ReactNode, useState } from 'react';
import type { AppView, Recipe } from '@/lib/shared/admin-api-types';
import { PRESETS } from '@/lib/shared/app-presets';
import { APPS_MESSAGES } from '@/lib/shared/i18n/console/apps';
import { addressFaults, sampleAddresses } from '@/lib/shared/proxy-addresses';
import { recipeText } from '@/lib/shared/recipe-text';
import { useConsole } from '../console-context';
import { Input } from '../fields';
import { Panel, Snippet } from '../parts';
import { useConsoleMessages } from '../use-messages';
import { isPreset } from './app-draft';

export function useRecipeName(): (kind: Recipe['kind']) => string {
  const t = useConsoleMessages(APPS_MESSAGES);
  return (kind) => (isPreset(kind) ? PRESETS[kind].name : t(kind));
}

/** `secret` is known only just after it was made. */
export function Recipes({ app, secret }: { app: AppView; secret?: string }): ReactNode {
  const t = useConsoleMessages(APPS_MESSAGES);
  const nameOf = useRecipeName();
  const { recipes, gate } = app;
  const { publicUrl, localAddress } = useConsole();
  const [typed, setTyped] = useState(sampleAddresses(localAddress));
  const addresses = { site: typed.site.trim(), scanpass: typed.scanpass.trim() };
  const faults = addressFaults(addresses, publicUrl);
  const preset = recipes.find(({ kind }) => isPreset(kind))?.kind;
  // A preset's own settings say all that the general ones would.
  const shown = recipes.filter(({ kind, origin }) =>
    origin ? !faults.site && !faults.scanpass : kind !== 'openid' || !preset,
  );
  return (
    <Panel
      title={t('recipes')}
      lead={
        isPreset(preset)
          ? t(`${preset}Steps`)
          : recipes.some(({ kind }) => kind === 'widget')
            ? t('widgetSteps')
            : undefined
      }
    >
      {gate.length > 0 &&
        (['site', 'scanpass'] as const).map((name) => (
          <Input
            key={name}
            label={t(name)}
            hint={t(`${name}Hint`)}
            fault={faults[name] && t(faults[name])}
            autoCapitalize="none"
            spellCheck={false}
            value={typed[name]}
            onChange={({ target }) => setTyped({ ...typed, [name]: target.value })}
          />
        ))}
      {shown.map((recipe) => (
        <Snippet
          key={`${recipe.kind} ${recipe.origin}`}
          label={[nameOf(recipe.kind), recipe.origin].filter(Boolean).join(' · ')}
        >
          {recipeText(recipe, { app, publicUrl, addresses, secret })}
        </Snippet>
      ))}
      {gate
        .filter((origin) => !recipes.some((recipe) => recipe.kind === 'traefik' && recipe.origin === origin))
        .map((origin) => (
          <p key={origin} className="hint">
            {t('noTraefik', { origin })}
          </p>
        ))}
    </Panel>
  );
}
