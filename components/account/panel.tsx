import { type ReactNode, useId } from 'react';

export function Panel({
  id: anchor,
  title,
  lead,
  children,
}: {
  id?: string;
  title: string;
  lead?: string;
  children: ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <section className="panel" id={anchor} aria-labelledby={id}>
      <div className="heading">
        <h2 id={id}>{title}</h2>
        {lead && <p className="hint">{lead}</p>}
      </div>
      {children}
    </section>
  );
}
