import type { gateMessages as english } from '../en/gate';

export const gateMessages: typeof english = {
  gate: {
    notAllowedTitle: '无权访问{app}',
    notAllowedText: '当前登录的账号是 {nick}。请换一个账号，或请本服务的管理员为你开通。',
    expiredTitle: '链接已失效',
    expiredText: '它只能使用一次，且一分钟内有效。请重新打开 {host}。',
    otherBrowserTitle: '此链接无法在这里使用',
    otherBrowserText: '它属于另一个浏览器，或此浏览器禁用了 {host} 的 Cookie。请允许后重试。',
    open: '打开{app}',
    signedOutTitle: '已退出登录',
    signedOutText: '要在此设备上使用{app}，请重新登录。',
    signInAgain: '重新登录',
  },
};
