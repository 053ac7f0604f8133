// On webOS, Back sends no key: it goes back in the history. So the page has one more entry while a sheet is open.

const SHEET = 'sheet';

let closers: (() => void)[] = [];
let isGoingBack = false;
let departure: (() => void) | undefined;

/** Adds or drops that entry. Going back takes a while, and nothing else may touch the history until it is done. */
function settle(): void {
  if (isGoingBack) return;
  const needsEntry = closers.length > 0 && !departure;
  if (history.state === SHEET) {
    isGoingBack = !needsEntry;
    if (isGoingBack) history.back();
  } else if (needsEntry) history.pushState(SHEET, '');
  else {
    departure?.();
    departure = undefined;
  }
}

/** Call it as a sheet opens. Returns a function to call once the sheet has closed, by whatever means. */
export function closeOnBack(close: () => void): () => void {
  closers.push(close);
  settle();
  return () => {
    closers = closers.filter((other) => other !== close);
    settle();
  };
}

/** Navigates from the page's own entry. From a sheet's, the page would stay behind in the history. */
export function leavePage(navigate: () => void): void {
  departure = navigate;
  settle();
}

export const reloadPage = (): void => leavePage(() => location.reload());

/** Call it after the page has opened its first sheet, if any. It drops an entry that a reload or Forward has left. */
export function followHistory(): void {
  addEventListener('popstate', () => {
    const isByUser = !isGoingBack;
    isGoingBack = false;
    if (isByUser) closers[closers.length - 1]?.();
    settle();
  });
  settle();
}
