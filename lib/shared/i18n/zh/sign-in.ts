import type { signInWords as english } from '../en/sign-in';

export const signInWords: typeof english = {
  signIn: {
    title: '登录',
    toApprove: '请先在这部手机上登录，再确认屏幕的登录。',
    limited: '此设备是通过扫码登录的，请亲自登录后继续。',
    username: '用户名',
    password: '密码',
    submit: '登录',
    noAccount: '还没有账号？',
    toSignUp: '注册账号',
    withProvider: '使用 {name} 登录',
    wechat: '微信',
    or: '或',
    refused: '你取消了登录，请选择一种方式重试。',
    failed: '第三方登录未成功，请重试或换一种方式。',
    closed: '你在这里没有可登录的账号，请联系管理员。',
    transferTitle: '登录成功',
    transferText: '如果此窗口没有自动关闭，请关闭它，并在网站上选择“改用密码登录”。',
  },
  app: {
    chooseTitle: '选择账号',
    otherAccount: '使用其他账号',
    lateTitle: '这次登录已过期',
    lateText: '页面打开太久，或登录是在另一个浏览器里开始的。请返回重新开始。',
    back: '返回{app}',
  },
  signOut: {
    title: '退出登录？',
    text: '{nick} 将在这里以及使用此登录的应用中退出。',
    stay: '保持登录',
  },
  signUp: {
    title: '注册账号',
    lead: '无需邮箱。',
    nick: '昵称（可选）',
    passwordHint: '至少 8 个字符。',
    submit: '注册',
    haveAccount: '已有账号？',
    closedTitle: '暂不开放注册',
    closedText: '请联系管理员开通账号。',
  },
};
