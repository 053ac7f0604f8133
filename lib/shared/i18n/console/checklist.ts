const en = {
  title: 'First steps: {done} of {all} done',
  done: 'Done',
  toDo: 'To do',
  https: 'Serve it over https',
  httpsHint:
    'Passkeys and the camera need it. Put a proxy in front, and set PUBLIC_URL and TRUST_PROXY: see docs/guides/go-live.md.',
  signup: 'Choose who may sign up',
  signupHint: 'Until then, sign-up is open only while PUBLIC_URL is local.',
  signupClosedHint: 'Sign-up is closed because PUBLIC_URL is not local. Open it here, or set SIGNUP=open.',
  app: 'Add a first app',
  appHint: 'A site, a self-hosted app, a widget or a TV.',
  mail: 'Set up mail',
  mailHint: 'Then users with a verified email can recover their own accounts.',
  backup: 'Make a backup',
  backupHint:
    'On the server, run “scanpass export backup.jsonl” (in a checkout: “npm start -- export backup.jsonl”). Keep SECRET or data/secret with it.',
};

const zh: typeof en = {
  title: '起步：已完成 {done} / {all}',
  done: '已完成',
  toDo: '待完成',
  https: '启用 https',
  httpsHint:
    '通行密钥和相机都需要它。请在前面加一个代理，并设置 PUBLIC_URL 和 TRUST_PROXY，详见 docs/guides/go-live.md。',
  signup: '选择谁可以注册',
  signupHint: '在此之前，只有 PUBLIC_URL 是本地地址时才开放注册。',
  signupClosedHint: 'PUBLIC_URL 不是本地地址，因此注册已关闭。可在此开放，或设置 SIGNUP=open。',
  app: '添加第一个应用',
  appHint: '网站、自托管应用、登录组件或电视。',
  mail: '设置邮件',
  mailHint: '之后，已验证邮箱的用户就能自己找回账号。',
  backup: '做一次备份',
  backupHint:
    '在服务器上运行“scanpass export backup.jsonl”（在源码目录中为“npm start -- export backup.jsonl”），并一同保管 SECRET 或 data/secret。',
};

export const CHECKLIST_MESSAGES = { en, zh };
