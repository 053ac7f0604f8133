// The controls of the console's forms. One with a `name` shows the refusal that blames that field of the body.

import { type ComponentProps, createContext, type ReactNode, useContext, useId } from 'react';
import type { ApiError } from '@/lib/browser/request';
import { useFaultWords } from './use-fault-words';

export const FormErrorContext = createContext<ApiError | undefined>(undefined);

interface Labelled {
  label: string;
  hint?: string;
}

interface Described {
  id: string;
  'aria-describedby'?: string;
  'aria-invalid'?: boolean;
}

export function useFieldFault(name: string | undefined, label: string): string | undefined {
  return useFaultWords().ofField(useContext(FormErrorContext), name, label);
}

function Field({
  label,
  hint,
  name,
  ownFault,
  control,
}: Labelled & { name?: string; ownFault?: string; control: (props: Described) => ReactNode }): ReactNode {
  const id = useId();
  const fault = useFieldFault(name, label) ?? ownFault;
  const notes = [fault && `${id}-fault`, hint && `${id}-hint`].filter(Boolean).join(' ');
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {control({ id, 'aria-describedby': notes || undefined, 'aria-invalid': fault ? true : undefined })}
      {fault && (
        <p className="error" id={`${id}-fault`}>
          {fault}
        </p>
      )}
      {hint && (
        <p className="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

/** `fault` is one that the page finds itself, with no request. */
type InputProps = Labelled & { fault?: string } & (
    ({ lines?: undefined } & ComponentProps<'input'>) | ({ lines: number } & ComponentProps<'textarea'>)
  );

export function Input({ label, hint, lines, fault, ...rest }: InputProps): ReactNode {
  const control = (described: Described): ReactNode =>
    lines ? (
      <textarea rows={lines} autoComplete="off" {...described} {...(rest as ComponentProps<'textarea'>)} />
    ) : (
      <input autoComplete="off" {...described} {...(rest as ComponentProps<'input'>)} />
    );
  return <Field {...{ label, hint, control }} name={rest.name} ownFault={fault} />;
}

export function Select({ label, hint, ...select }: Labelled & ComponentProps<'select'>): ReactNode {
  return (
    <Field {...{ label, hint }} name={select.name} control={(described) => <select {...described} {...select} />} />
  );
}

export function Radio({ label, hint, ...input }: Required<Labelled> & ComponentProps<'input'>): ReactNode {
  const id = useId();
  return (
    <label className="checkbox radio">
      <input type="radio" required aria-labelledby={id} aria-describedby={`${id}-hint`} {...input} />
      <span>
        <span id={id}>{label}</span>
        <span className="hint" id={`${id}-hint`}>
          {hint}
        </span>
      </span>
    </label>
  );
}

export function Checkbox({ label, ...input }: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

/** For what names an entry in a path. */
export const ID_INPUT = {
  required: true,
  maxLength: 64,
  pattern: '[A-Za-z0-9_][A-Za-z0-9_.\\-]*',
  autoCapitalize: 'none',
} as const;

/** A browser must not fill in the admin's own password. */
export const SECRET_INPUT = { type: 'password', autoComplete: 'new-password' } as const;

export interface Drafted<Draft> {
  draft: Draft;
  change: (changes: Partial<Draft>) => void;
}

type KeysOf<Draft, Value> = { [Name in keyof Draft]: Draft[Name] extends Value ? Name : never }[keyof Draft] & string;

/** The props that tie a control to a field of a draft. */
export function textOf<Draft>(
  { draft, change }: Drafted<Draft>,
  name: KeysOf<Draft, string>,
): { name: string; value: string; onChange: (event: { target: { value: string } }) => void } {
  return {
    name,
    value: draft[name] as string,
    onChange: ({ target }) => change({ [name]: target.value } as Partial<Draft>),
  };
}

export function tickOf<Draft>(
  { draft, change }: Drafted<Draft>,
  name: KeysOf<Draft, boolean>,
): Pick<ComponentProps<'input'>, 'checked' | 'onChange'> {
  return {
    checked: draft[name] as boolean,
    onChange: ({ target }) => change({ [name]: target.checked } as Partial<Draft>),
  };
}
