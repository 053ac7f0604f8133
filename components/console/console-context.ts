import { createContext, useContext } from 'react';
import type { Role } from '@/lib/shared/roles';

export interface ConsoleFacts {
  userId: string;
  role: Role;
  publicUrl: string;
  /** Scanpass's host and port, for a proxy on its machine. */
  localAddress: string;
}

export const ConsoleContext = createContext<ConsoleFacts>({
  userId: '',
  role: 'editor',
  publicUrl: '',
  localAddress: '',
});

export const useConsole = (): ConsoleFacts => useContext(ConsoleContext);
