import type { ReactNode } from 'react';

/** The card of a page that asks for something. */
export function Card({ title, lead, children }: { title: string; lead?: string; children: ReactNode }): ReactNode {
  return (
    <section className="card">
      <div className="heading centered-text">
        <h1>{title}</h1>
        {lead && <p className="muted">{lead}</p>}
      </div>
      {children}
    </section>
  );
}
