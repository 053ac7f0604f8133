import type { ReactNode } from 'react';
import type { IconName } from '@/lib/shared/icons';
import { Icon } from './icon';

interface RowProps {
  icon: IconName;
  title: ReactNode;
  /** A line each. */
  notes: ReactNode[];
  /** Its button. */
  children?: ReactNode;
  /** A form that it has opened. */
  below?: ReactNode;
}

/** One item of a `ul.rows`. */
export function Row({ icon, title, notes, children, below }: RowProps): ReactNode {
  return (
    <li>
      <div className="row">
        <Icon name={icon} />
        <div className="row-text">
          <p className="row-title">{title}</p>
          {notes.map(
            (note, index) =>
              note && (
                <p key={index} className="hint">
                  {note}
                </p>
              ),
          )}
        </div>
        {children}
      </div>
      {below}
    </li>
  );
}
