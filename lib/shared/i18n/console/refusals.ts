const en = {
  not_allowed: '{who} was in none of the groups that {app} allowed.',
  otherGroups: '{who} was in {groups}, but {app} allowed only {allow}.',
  noGroups: '{who} was in no group, but {app} allowed only {allow}.',
  caseCounts: 'Upper and lower case count in a group’s name.',
  untrusted_network:
    '{who} used a QR code from outside the IP ranges that {app} allowed. Behind a proxy, check TRUST_PROXY.',
  too_far:
    '{who} used a phone and a screen that were not seen on one network, but {app} required proximity. Behind a proxy, check TRUST_PROXY.',
  already_scanned: '{who} scanned a QR code that someone else had scanned first.',
  redirect_uri: 'A request for {app} had a redirect URI that was not registered: {given}',
  client_secret: 'A request for {app} had a wrong client secret, or none.',
  origin: 'The widget of {app} was requested for a site that was not among its web origins: {given}',
  request: 'A request for {app} was not valid: {given}',
  shared_host:
    '{given} was blocked: it shares its host name, and its proxy did not say that it strips Scanpass’s cookies. Copy its nginx or Caddy recipe again.',
  proxy: 'The gate refused a proxy’s request: {given}',
  provider_failed: 'A sign-in through {app} failed: {given}',
  sign_up_closed: '{given} came through {app}, but had no enabled account and could not sign up.',
  account_disabled: '{who} tried to sign in while the account was disabled.',
  aScreen: 'A visitor',
  theLogin: 'this login',
};

const zh: typeof en = {
  not_allowed: '{who} 当时不在 {app} 允许的任何用户组中。',
  otherGroups: '{who} 当时属于 {groups}，但 {app} 只允许 {allow}。',
  noGroups: '{who} 当时不属于任何用户组，但 {app} 只允许 {allow}。',
  caseCounts: '用户组名称区分大小写。',
  untrusted_network: '{who} 使用的二维码来自 {app} 当时允许的 IP 范围之外。如果前面有代理，请检查 TRUST_PROXY。',
  too_far: '无法确认 {who} 的手机和屏幕在同一个网络，而 {app} 当时要求就近登录。如果前面有代理，请检查 TRUST_PROXY。',
  already_scanned: '{who} 扫描的二维码已被其他人先扫过。',
  redirect_uri: '一个以 {app} 名义发出的请求带有未登记的重定向 URI：{given}',
  client_secret: '一个以 {app} 名义发出的请求，其客户端密钥有误或缺失。',
  origin: '有人为不在 {app} 的 Web 来源中的网站请求了它的登录组件：{given}',
  request: '一个以 {app} 名义发出的请求无效：{given}',
  shared_host:
    '{given} 被拦截：它与其他服务共用主机名，而代理未声明会移除 Scanpass 的 Cookie。请重新复制它的 nginx 或 Caddy 配置。',
  proxy: '网关拒绝了一个代理的请求：{given}',
  provider_failed: '一次通过 {app} 的登录失败：{given}',
  sign_up_closed: '{given} 通过 {app} 登录，但没有已启用的账号，也不能注册。',
  account_disabled: '{who} 尝试登录，但当时账号已停用。',
  aScreen: '一位访客',
  theLogin: '此次登录',
};

export const REFUSAL_MESSAGES = { en, zh };
