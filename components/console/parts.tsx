// What every section of the console is made of.

import { type ReactNode, useId, useRef, useState } from 'react';
import { ActionButton } from '@/components/ui/form';
import { type Action } from '@/components/ui/use-action';
import { ApiError } from '@/lib/browser/request';
import type { EntrySource } from '@/lib/shared/admin-api-types';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { useFaultWords } from './use-fault-words';
import { useConsoleMessages } from './use-messages';

/** `children` is the section's one main button. */
export function PageHead({ title, lead, children }: { title: string; lead?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="page-head">
      <div>
        <h1>{title}</h1>
        {lead && <p className="muted">{lead}</p>}
      </div>
      {children}
    </div>
  );
}

export function Panel({ title, lead, children }: { title: string; lead?: string; children: ReactNode }): ReactNode {
  const id = useId();
  return (
    <section className="panel" aria-labelledby={id}>
      <div>
        <h2 id={id}>{title}</h2>
        {lead && <p className="hint">{lead}</p>}
      </div>
      {children}
    </section>
  );
}

export function ErrorAlert({ error }: { error: unknown }): ReactNode {
  const { ofError } = useFaultWords();
  return (
    error instanceof ApiError && (
      <p className="error" role="alert">
        {ofError(error)}
      </p>
    )
  );
}

/** Stands in for data that has not come. */
export function Loading({ error, retry }: { error: unknown; retry: () => unknown }): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  if (!error) return <p className="muted">{t('loading')}</p>;
  return (
    <div className="actions">
      <ErrorAlert error={error} />
      <button type="button" className="button small" onClick={() => void retry()}>
        {t('tryAgain')}
      </button>
    </div>
  );
}

/** A ref for what is shown only once, and may appear below the fold. */
export const scrollIntoSight = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'center' });

/** Something to paste elsewhere. Plain http has no clipboard API, so it is selected and copied the old way. */
export function Snippet({ label, children }: { label: string; children: string }): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  const text = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string>();
  const copy = (): void => {
    if (text.current) getSelection()?.selectAllChildren(text.current);
    if (document.execCommand('copy')) setCopied(children);
  };
  return (
    <div className="snippet" role="group" aria-label={label}>
      <div>
        <span>{label}</span>
        <button type="button" className="quiet" onClick={copy}>
          {t(copied === children ? 'copied' : 'copy')}
        </button>
      </div>
      <pre ref={text} tabIndex={0} translate="no">
        {children}
      </pre>
    </div>
  );
}

/** For what cannot be undone: the first tap only asks. */
export function ConfirmButton({
  action,
  work,
  warning,
  children,
}: {
  action: Action;
  /** What will follow, shown with the question. */
  warning?: string;
  work: () => Promise<unknown>;
  children: string;
}): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  const [asking, setAsking] = useState(false);
  return (
    <>
      <button type="button" className="button" onClick={() => setAsking(!asking)}>
        {asking ? t('cancel') : children}
      </button>
      {asking && (
        <ActionButton action={action} className="button danger" work={() => work().finally(() => setAsking(false))}>
          {t('sure', { action: children.toLowerCase() })}
        </ActionButton>
      )}
      {asking && warning && (
        <p className="callout whole-row" role="alert">
          {warning}
        </p>
      )}
    </>
  );
}

/** Says why an entry cannot be edited here. */
export function SourceNote({ source, hides_stored }: EntrySource): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  return (
    source === 'file' && (
      <p className="callout">{hides_stored ? `${t('readOnly')} ${t('hidesStored')}` : t('readOnly')}</p>
    )
  );
}

/** A list from which one item is opened. */
export function Choices({ children }: { children: ReactNode }): ReactNode {
  return <ul className="choices">{children}</ul>;
}

export function Choice({
  title,
  note,
  badge,
  onChoose,
}: {
  title: string;
  note?: string;
  badge?: string | false;
  onChoose: () => void;
}): ReactNode {
  return (
    <li>
      <button type="button" onClick={onChoose}>
        <span className="row-text">
          <bdi className="row-title">{title}</bdi>
          {note && <span className="hint">{note}</span>}
        </span>
        {badge && <span className="tag">{badge}</span>}
      </button>
    </li>
  );
}

export function BackButton({
  onClick,
  autoFocus = true,
  children,
}: {
  onClick: () => void;
  autoFocus?: boolean;
  children: string;
}): ReactNode {
  return (
    <button type="button" className="button" autoFocus={autoFocus} onClick={onClick}>
      {children}
    </button>
  );
}

export function NewSecret({ label, hint, secret }: { label: string; hint: string; secret: string }): ReactNode {
  return (
    <div className="panel" ref={scrollIntoSight}>
      <p className="callout" role="alert">
        {hint}
      </p>
      <Snippet label={label}>{secret}</Snippet>
    </div>
  );
}
