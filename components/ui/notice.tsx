'use client';

import { type ReactNode, useEffect, useRef } from 'react';
import type { IconName, Tone } from '@/lib/shared/icons';
import { LargeIcon } from './icon';

/** Takes the focus when it appears or changes, so that a screen reader announces the new state. */
export function FocusedHeading({ children }: { children: string }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // Not from a field of its own card, in which the user began to type before the script started.
    const typing = heading.current?.closest('section')?.querySelector('input:focus');
    if (!typing) heading.current?.focus({ preventScroll: true });
  }, [children]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {children}
    </h1>
  );
}

interface NoticeProps {
  icon: IconName;
  tone?: Tone;
  title: string;
  text?: string;
  children?: ReactNode;
}

/** A whole card for one state: its picture, what happened, and what to do next. */
export function Notice({ icon, tone, title, text, children }: NoticeProps): ReactNode {
  return (
    <section className="card centered">
      <LargeIcon name={icon} tone={tone} />
      <div className="heading">
        <FocusedHeading>{title}</FocusedHeading>
        {text && <p className="muted">{text}</p>}
      </div>
      {children}
    </section>
  );
}
