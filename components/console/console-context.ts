import { createContext, useContext } from 'react';
import type { SettingControl } from '@/lib/platform/settings/service-settings';
import type { Role } from '@/lib/shared/roles';

export interface ConsoleFacts {
  userId: string;
  role: Role;
  publicUrl: string;
  /** Scanpass's host and port, for a proxy on its machine. */
  localAddress: string;
  settings: SettingControl[];
}

export const ConsoleContext = createContext<ConsoleFacts>({
  userId: '',
  role: 'editor',
  publicUrl: '',
  localAddress: '',
  settings: [],
});

export const useConsole = (): ConsoleFacts => useContext(ConsoleContext);
