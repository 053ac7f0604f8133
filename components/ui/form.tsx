import { type ComponentProps, type ReactNode, type SubmitEvent, useEffect, useId, useRef } from 'react';
import { ErrorText } from './error-text';
import type { Action } from './use-action';

interface FormProps {
  action: Action;
  id?: string;
  /** The route that takes it until the page's script has started. */
  postTo?: string;
  onSubmit: (values: Record<string, string>, form: HTMLFormElement) => Promise<unknown>;
  children: ReactNode;
}

/** Leaves what was typed in place when the server refuses it. */
export function Form({ action, id, postTo, onSubmit, children }: FormProps): ReactNode {
  const submit = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = event.currentTarget;
    action.run(() => onSubmit(Object.fromEntries(new FormData(form)) as Record<string, string>, form));
  };
  // POST, so that a password cannot end up in a URL even if the script fails.
  return (
    <form className="stack" id={id} method="post" action={postTo} onSubmit={submit}>
      {children}
    </form>
  );
}

interface FieldProps extends ComponentProps<'input'> {
  name: string;
  label: string;
  hint?: string;
  action: Action;
}

/** An input with its label. When the server blames it, it shows the reason and takes the focus. */
export function Field({ label, hint, action, ...input }: FieldProps): ReactNode {
  const id = useId();
  const element = useRef<HTMLInputElement>(null);
  const error = action.error?.field === input.name ? action.error : undefined;
  useEffect(() => error && element.current?.focus(), [error]);
  const noteId = error || hint ? `${id}-note` : undefined;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input ref={element} id={id} aria-invalid={error !== undefined} aria-describedby={noteId} {...input} />
      <ErrorText error={error} id={noteId} />
      {hint && !error && (
        <p className="hint" id={noteId}>
          {hint}
        </p>
      )}
    </div>
  );
}

/** The errors that no field shows. */
export function FormError({ action: { error } }: { action: Action }): ReactNode {
  return <ErrorText error={error?.field === undefined || error.field === 'passkey' ? error : undefined} />;
}

interface ActionButtonProps extends ComponentProps<'button'> {
  action: Action;
  /** Without it, the button submits its form. */
  work?: () => Promise<unknown>;
}

/** Of a form with `postTo`, so it works from the first HTML. */
export function SubmitButton(props: Omit<ActionButtonProps, 'work'>): ReactNode {
  return <ActionButton disabled={false} {...props} />;
}

export function ActionButton({ action, work, className = 'button', ...button }: ActionButtonProps): ReactNode {
  // Not disabled while busy, because a disabled button drops the keyboard's focus.
  return (
    <button
      type={work ? 'button' : 'submit'}
      className={className}
      disabled={!action.ready}
      aria-busy={action.busy}
      onClick={work && (() => action.run(work))}
      {...button}
    />
  );
}
