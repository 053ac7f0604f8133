const en = {
  not_allowed: '{who} is in none of the groups that {app} allows.',
  otherGroups: '{who} is in {groups}, but {app} allows only {allow}.',
  noGroups: '{who} is in no group, but {app} allows only {allow}.',
  caseCounts: 'Upper and lower case count in a group’s name.',
  untrusted_network:
    '{who} used a QR code from outside the IP ranges that {app} allows. Behind a proxy, check TRUST_PROXY.',
  too_far: '{who} used a phone and a screen on different networks, but {app} requires proximity.',
  already_scanned: '{who} scanned a QR code that someone else had scanned first.',
  redirect_uri: '{app} sent a redirect URI that is not registered: {given}',
  client_secret: '{app} sent a wrong client secret, or none.',
  origin: 'The widget of {app} was loaded on a site that is not among its web origins: {given}',
  request: '{app} sent a request that is not valid: {given}',
  shared_host:
    '{given} is closed: it shares its host name, and its proxy passes Scanpass’s cookies on. Copy its nginx or Caddy recipe again.',
  provider_failed: 'A sign-in through {app} failed: {given}',
  sign_up_closed: '{given} came through {app}, but has no account and may not sign up, or has a disabled one.',
  aScreen: 'A visitor',
  theLogin: 'this login',
};

const zh: typeof en = {
  not_allowed: '{who} 不在 {app} 允许的任何用户组中。',
  otherGroups: '{who} 属于 {groups}，但 {app} 只允许 {allow}。',
  noGroups: '{who} 不属于任何用户组，但 {app} 只允许 {allow}。',
  caseCounts: '用户组名称区分大小写。',
  untrusted_network: '{who} 使用的二维码来自 {app} 允许的 IP 范围之外。如果前面有代理，请检查 TRUST_PROXY。',
  too_far: '{who} 的手机和屏幕不在同一个网络，但 {app} 要求就近登录。',
  already_scanned: '{who} 扫描的二维码已被其他人先扫过。',
  redirect_uri: '{app} 发送了未登记的重定向 URI：{given}',
  client_secret: '{app} 发送的客户端密钥有误，或没有发送。',
  origin: '{app} 的登录组件被加载到了不在其 Web 来源中的网站：{given}',
  request: '{app} 发送了无效的请求：{given}',
  shared_host:
    '{given} 已被拦截：它与其他服务共用主机名，而代理会把 Scanpass 的 Cookie 转发给它。请重新复制它的 nginx 或 Caddy 配置。',
  provider_failed: '一次通过 {app} 的登录失败：{given}',
  sign_up_closed: '{given} 通过 {app} 登录，但没有账号且不能注册，或其账号已停用。',
  aScreen: '一位访客',
  theLogin: '此次登录',
};

export const REFUSAL_MESSAGES = { en, zh };
