import type { TakenBack } from '@/lib/shared/api-types';

type Word = (name: 'alsoDevices' | 'alsoPasskeys' | 'profileStays', values: { count: string }) => string;

/** What an undo did besides signing the device out, in sentences. */
export function alsoTakenBack(takenBack: TakenBack | undefined, word: Word): string {
  if (!takenBack) return '';
  const counts = [
    ['alsoDevices', takenBack.other_devices],
    ['alsoPasskeys', takenBack.passkeys],
    ['profileStays', Number(takenBack.profile_changed)],
  ] as const;
  return counts
    .filter(([, count]) => count > 0)
    .map(([name, count]) => word(name, { count: String(count) }))
    .join(' ');
}
