import type { ReactNode } from 'react';
import { Panel, Snippet } from '@/components/console/parts';
import { useConsoleMessages } from '@/components/console/use-messages';
import type { SceneEntry } from '@/lib/runtime/admin-api/scenes';
import { SCENES_MESSAGES } from '@/lib/shared/i18n/console/scenes';

export function SceneUses({ name, link, sign_in }: SceneEntry): ReactNode {
  const t = useConsoleMessages(SCENES_MESSAGES);
  const { origin } = new URL(link);
  const token = sign_in === false ? '' : 'accessToken={() => token} ';
  return (
    <Panel title={t('use')} lead={t('useLead')}>
      <Snippet label={t('link')}>{link}</Snippet>
      <Snippet label={t('tvLink')}>{`${origin}/tv?scene=${name}${sign_in === false ? '&kiosk=1' : ''}`}</Snippet>
      <Snippet label={t(sign_in === false ? 'publicWidget' : 'widget')}>
        {`<button onclick="Scanpass.widget.showScene('${name}')">${t('widgetButton')}</button>`}
      </Snippet>
      <Snippet label={t('react')}>
        {`import { Scene } from 'scanpass/react';\n\n<Scene name="${name}" baseUrl="${origin}" ${token}/>`}
      </Snippet>
    </Panel>
  );
}
