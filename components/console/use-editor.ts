import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { ABANDONED, type Action, useAction } from '@/components/ui/use-action';
import { asApiError } from '@/lib/browser/request';
import { fieldError } from '@/lib/shared/faults';
import { isSame, type ListFormats, merge } from '@/lib/shared/merge-drafts';
import { AdminError, type Tagged } from './admin-request';
import { useConsole } from './console-context';
import { openDrafts, readDraft, writeDraft } from './drafts';
import { reloadAdmin, useTaggedCall } from './use-admin';

interface Work<Draft> {
  /** The entry as it was when the work began, and its ETag. */
  base: Draft;
  etag?: string;
  changes: Partial<Draft>;
}

export interface ChangeElsewhere {
  field: string;
  before: unknown;
  now: unknown;
  /** The draft changes the same part of it, and would replace theirs. */
  clashes: boolean;
}

interface EditorOptions<Entry, Draft> {
  /** Names the draft, among all of this tab. */
  key: string;
  loaded: Tagged<Entry>;
  draftOf: (entry?: Entry) => Draft;
  /** The fields that hold a list as text. Arrays and maps are merged without being named. */
  lists?: ListFormats<Draft>;
  /** These stay out of the stored draft. */
  secrets?: (keyof Draft)[];
  /** Changes that are not yet work worth keeping, such as the choice of a template. */
  isTrivial?: (draft: Draft) => boolean;
  /** Of a new entry: the field that names it. */
  idField?: string;
}

export interface Editor<Entry, Draft> {
  /** Absent while it is new, or once someone else has deleted it. */
  entry?: Entry;
  draft: Draft;
  changes: Partial<Draft>;
  change: (changes: Partial<Draft>) => void;
  discard: () => void;
  action: Action;
  isDirty: boolean;
  wasRestored: boolean;
  /** Why the last write was refused as stale. */
  elsewhere?: ChangeElsewhere[] | 'deleted';
  /** Writes unless the entry has changed since the work began. Then it keeps the work, on top of the entry as it is now. */
  write: (method: 'PUT' | 'PATCH' | 'DELETE', path: string, body?: object) => Promise<Entry | undefined>;
}

/** The work's changes on top of the entry as it is now, and what someone else has changed. */
function rebase<Draft extends object>(
  { base, changes }: Work<Draft>,
  now: Draft,
  lists: ListFormats<Draft>,
): { changes: Partial<Draft>; found: ChangeElsewhere[] } {
  const [draft, rebased] = [{ ...base, ...changes }, { ...changes }];
  const fields = Object.keys({ ...base, ...now }) as (keyof Draft & string)[];
  const found: ChangeElsewhere[] = [];
  for (const field of fields.filter((name) => !isSame(base[name], now[name]))) {
    const { value, clashes } = merge(base[field], draft[field], now[field], lists[field]);
    rebased[field] = value as Draft[typeof field];
    found.push({ field, before: base[field], now: now[field], clashes });
  }
  return { changes: without(rebased, (field) => isSame(rebased[field], now[field])), found };
}

function without<Fields extends object>(fields: Fields, isDropped: (name: keyof Fields) => boolean): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !isDropped(name as keyof Fields))) as Fields;
}

/** JSON would drop a field that the work empties, so changes are stored as pairs, in which it becomes null. */
type StoredWork<Draft> = Omit<Work<Draft>, 'changes'> & { pairs: [string, unknown][] };

function restored<Draft>(key: string): Work<Draft> | undefined {
  const stored = readDraft<StoredWork<Draft>>(key);
  const pairs = stored?.pairs.map(([name, value]) => [name, value ?? undefined] as const) ?? [];
  return stored && { base: stored.base, etag: stored.etag, changes: Object.fromEntries(pairs) as Partial<Draft> };
}

/** The state of a form that loses neither its own work nor anyone else's. */
export function useEditor<Entry, Draft extends object>({
  key: name,
  loaded,
  draftOf,
  lists = {},
  secrets = [],
  isTrivial,
  idField,
}: EditorOptions<Entry, Draft>): Editor<Entry, Draft> {
  const key = `${useConsole().userId} ${name}`;
  const [call, action] = [useTaggedCall(), useAction()];
  const [work, setWork] = useState(() => restored<Draft>(key));
  const [wasRestored, setWasRestored] = useState(work !== undefined);
  const [elsewhere, setElsewhere] = useState<Editor<Entry, Draft>['elsewhere']>();
  // A write outlasts the render that began it.
  const latest = useRef(work);
  const untouched: Work<Draft> = { base: draftOf(loaded.entry), etag: loaded.etag, changes: {} };
  // With nothing changed, the form follows the entry.
  const inHand = (some?: Work<Draft>): Work<Draft> =>
    some && (Object.keys(some.changes).length > 0 || elsewhere) ? some : untouched;
  const current = inHand(work);
  const isWorthKeeping = ({ base, changes }: Work<Draft>): boolean =>
    Object.keys(changes).length > 0 && !isTrivial?.({ ...base, ...changes });
  const isDirty = isWorthKeeping(current);

  const update = (next: Work<Draft> | undefined): void => {
    setWork((latest.current = next));
    const pairs = Object.entries(without(next?.changes ?? {}, (field) => secrets.includes(field)));
    writeDraft(
      key,
      next && isWorthKeeping(next) && pairs.length > 0
        ? ({ base: next.base, etag: next.etag, pairs } satisfies StoredWork<Draft>)
        : undefined,
    );
  };
  const change = (some: Partial<Draft>): void => {
    const { base, etag, changes } = inHand(latest.current);
    const all = { ...changes, ...some };
    update({ base, etag, changes: without(all, (field) => isSame(all[field], base[field])) });
  };
  const discard = (): void => {
    update(undefined);
    setWasRestored(false);
    setElsewhere(undefined);
  };
  const discardLatest = useEffectEvent(discard);
  useEffect(() => {
    if (!isDirty) return;
    const own = (): void => discardLatest();
    openDrafts.add(own);
    return () => void openDrafts.delete(own);
  }, [isDirty]);

  const send = (method: string, path: string, body: object | undefined, etag?: string): Promise<Tagged<Entry>> =>
    call<Entry>(method, path, body, etag === undefined ? { 'if-none-match': '*' } : { 'if-match': etag });

  const sendOrRebase = async (method: string, path: string, body?: object): Promise<Tagged<Entry>> => {
    try {
      return await send(method, path, body, current.etag);
    } catch (error) {
      if (asApiError(error).code !== 'stale') throw error;
    }
    if (current.etag === undefined) {
      throw new AdminError({ code: 'stale', errors: [fieldError(idField ?? '', 'taken')] });
    }
    const now = await call<Entry>('GET', path).catch((error: unknown): Tagged<Entry> => {
      if (asApiError(error).code !== 'not_found') throw error;
      return {};
    });
    const base = now.entry ? draftOf(now.entry) : current.base;
    const { changes, found } = rebase({ ...current, changes: latest.current?.changes ?? {} }, base, lists);
    // What changed is not on this form, so nothing of it can be lost.
    if (now.entry && found.length === 0) return send(method, path, body, now.etag);
    update({ base, etag: now.etag, changes });
    setElsewhere(now.entry ? found : 'deleted');
    if (now.entry) await reloadAdmin(path);
    throw ABANDONED;
  };

  const write: Editor<Entry, Draft>['write'] = async (method, path, body) => {
    const { entry, etag } = await sendOrRebase(method, path, body);
    await Promise.all([
      reloadAdmin('warnings'),
      method !== 'DELETE' && reloadAdmin(path),
      path.includes('/') && reloadAdmin(path.split('/')[0] ?? ''),
    ]);
    const later = latest.current?.changes ?? {};
    const typedMeanwhile = without<Partial<Draft>>(later, (field) =>
      isSame(later[field as never], current.changes[field]),
    );
    discard();
    if (entry && current.etag !== undefined && Object.keys(typedMeanwhile).length > 0) {
      update({
        base: { ...current.base, ...without(current.changes, (field) => secrets.includes(field)) },
        etag,
        changes: typedMeanwhile,
      });
    }
    return entry;
  };

  const entry = elsewhere === 'deleted' ? undefined : loaded.entry;
  const { base, changes } = current;
  return {
    entry,
    draft: { ...base, ...changes },
    changes,
    change,
    discard,
    action,
    isDirty,
    wasRestored,
    elsewhere,
    write,
  };
}
