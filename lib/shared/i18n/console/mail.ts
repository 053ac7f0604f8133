const en = {
  lead: 'For verifying email addresses, recovering accounts and security notices.',
  host: 'Host',
  hostHint: 'Such as smtp.example.com. Empty turns mail off.',
  port: 'Port',
  portHint: '465 uses TLS from the start. Any other port uses STARTTLS.',
  username: 'Username',
  password: 'Password',
  passwordAgain: 'Enter it again, since the server or the username has changed.',
  test: 'Test',
  to: 'Send it to',
};

const zh: typeof en = {
  lead: '用于验证邮箱、找回账号和发送安全通知。',
  host: '主机',
  hostHint: '例如 smtp.example.com。留空则关闭邮件。',
  port: '端口',
  portHint: '465 直接使用 TLS，其他端口使用 STARTTLS。',
  username: '用户名',
  password: '密码',
  passwordAgain: '服务器或用户名已更改，请重新填写。',
  test: '测试',
  to: '收件人',
};

export const MAIL_MESSAGES = { en, zh };
