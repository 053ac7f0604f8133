'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import type { Tagged } from '@/components/console/admin-request';
import { reloadKeepingDrafts } from '@/components/console/drafts';
import { EditorForm, WithEntry } from '@/components/console/editor-form';
import { ConfirmButton, PageHead, Panel, SourceNote } from '@/components/console/parts';
import { StoredWarnings } from '@/components/console/stored-warnings';
import { reloadAdmin } from '@/components/console/use-admin';
import { useEditor } from '@/components/console/use-editor';
import { useConsoleMessages } from '@/components/console/use-messages';
import type { BrandEntry } from '@/lib/runtime/admin-api/brand';
import { type BrandBody, NO_BRAND } from '@/lib/shared/brand';
import { BRAND_MESSAGES } from '@/lib/shared/i18n/console/brand';
import { BrandFields } from './brand-fields';
import { BrandPreview } from './brand-preview';

const JUST_SAVED = '#saved';

const FIELDS = [
  'name',
  'logo',
  'logo_dark',
  'hide_name',
  'color',
  'tv_background',
  'terms_url',
  'privacy_url',
] as const;

/** With every field, so that one which is emptied counts as a change. */
const draftOf = (brand: BrandBody = {}): BrandBody => Object.fromEntries(FIELDS.map((name) => [name, brand[name]]));

function BrandEditor({ loaded }: { loaded: Tagged<BrandEntry> }): ReactNode {
  const t = useConsoleMessages(BRAND_MESSAGES);
  const router = useRouter();
  const editor = useEditor<BrandEntry, BrandBody>({ key: 'brand', loaded, draftOf });
  const { draft, action } = editor;
  const { source, hides_stored = false, color } = loaded.entry ?? {};

  const send = async (method: 'PUT' | 'DELETE', body?: BrandBody): Promise<void> => {
    await editor.write(method, 'brand', body);
    if (body?.color !== color) {
      // A colour is a style element, which the page's policy lets in only with a whole new page.
      history.replaceState(null, '', JUST_SAVED);
      return reloadKeepingDrafts();
    }
    await Promise.all([method === 'DELETE' && reloadAdmin('brand'), reloadAdmin('preview')]);
    router.refresh();
  };

  return (
    <>
      {source ? <SourceNote source={source} hides_stored={hides_stored} /> : <StoredWarnings of="brand" />}
      <div className="console-split">
        <EditorForm
          editor={editor}
          labels={Object.fromEntries(FIELDS.map((name) => [name, t(name)]))}
          onSave={() => send('PUT', draft)}
          readOnly={source === 'file'}
          justSaved={location.hash === JUST_SAVED}
          buttons={
            source && (
              <ConfirmButton action={action} work={() => send('DELETE')}>
                {t('remove')}
              </ConfirmButton>
            )
          }
        >
          <Panel title={t('form')}>
            <fieldset className="stack" disabled={source === 'file'}>
              <BrandFields value={draft} onChange={(brand) => editor.change(draftOf(brand))} needsName />
            </fieldset>
          </Panel>
        </EditorForm>
        <div className="stays-in-view">
          <BrandPreview brand={{ ...draft, name: draft.name ?? NO_BRAND.name }} />
        </div>
      </div>
    </>
  );
}

export function BrandPage(): ReactNode {
  const t = useConsoleMessages(BRAND_MESSAGES);
  return (
    <>
      <PageHead title={t('title')} lead={t('lead')} />
      <WithEntry<BrandEntry> path="brand">{(loaded) => <BrandEditor loaded={loaded} />}</WithEntry>
    </>
  );
}
