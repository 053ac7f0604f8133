export const gateMessages = {
  gate: {
    notAllowedTitle: 'No access to {app}',
    notAllowedText: 'You are signed in as {nick}. Use another account, or ask whoever runs this service to let you in.',
    expiredTitle: 'This link no longer works',
    expiredText: 'It works once, and only for a minute. Open {host} again.',
    otherBrowserTitle: 'This link does not work here',
    otherBrowserText:
      'It was made for another browser, or this one blocks cookies for {host}. Allow them and try again.',
    open: 'Open {app}',
    signedOutTitle: 'You are signed out',
    signedOutText: 'To use {app} on this device, sign in again.',
    signInAgain: 'Sign in again',
  },
};
