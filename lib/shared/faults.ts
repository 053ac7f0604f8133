// What can be wrong with one field, by its code. Each sentence goes on from the field's name.

type Sentences = readonly [en: string, zh: string, enInForms?: string];

/** The third sentence is for the console, where the first speaks of the file's syntax or of fields by their names. */
export const FAULTS = {
  // Read from zod's own issues, so a schema need not name them.
  required: ['is required', '必须填写'],
  empty: ['must not be empty', '必须填写', 'is required'],
  not_text: ['must be text', '须为文字'],
  not_number: ['must be a number', '须为数字'],
  not_integer: ['must be a whole number', '须为整数'],
  not_boolean: ['must be true or false', '须为 true 或 false'],
  not_list: ['must be a list', '须为列表'],
  not_object: ['must be a JSON object', '须为 JSON 对象'],
  not_one_of: ['must be one of: {values}', '须为以下之一：{values}'],
  too_short: ['must have at least {minimum} characters', '至少 {minimum} 个字符'],
  too_long: ['must have at most {maximum} characters', '最多 {maximum} 个字符'],
  too_small: ['must be at least {minimum}', '不能小于 {minimum}'],
  too_big: ['must be at most {maximum}', '不能大于 {maximum}'],
  too_many: ['must have at most {maximum} items', '最多 {maximum} 项'],
  unknown_keys: ['has unknown fields: {keys}', '含有未知字段：{keys}'],
  /** A rule that no form of the console can break may bring its own sentence in place of a code. */
  invalid: ['is not valid', '填写有误（{message}）', '{message}'],

  too_deep: ['may be nested {maximum} deep at most', '最多嵌套 {maximum} 层'],
  out_of_range: ['must be a whole number from {minimum} to {maximum}', '须为 {minimum} 到 {maximum} 之间的整数'],
  not_one_line: ['must be one line of text', '须为一行文字'],
  not_ascii: ['may only have printable ASCII characters, as OAuth demands', '只能包含可打印的 ASCII 字符'],
  not_translatable: ['must be text, or text under languages such as "en" and "zh-CN"', '必须填写', 'is required'],
  not_id: ['may only have letters, digits and {marks}', '只能包含字母、数字和 {marks}'],
  not_in_path: ['is not the one in the path', '与路径中的不一致'],
  taken: ['is taken', '已被占用'],
  not_email: ['must be an email address such as name@example.com', '须为邮箱地址，例如 name@example.com'],
  not_color: [
    'must be a colour such as "#0a7d55" (in YAML, with the quotes)',
    '须为 #0a7d55 这样的颜色',
    'must be a colour such as #0a7d55',
  ],
  not_time: [
    'must be a time with its zone, such as 2030-12-24T18:00+08:00 or 2030-12-24T10:00:00Z',
    '须为带时区的时间，例如 2030-12-24T18:00+08:00',
  ],
  before_start: ['must be later than start', '须晚于开始时间', 'must be later than the start'],
  after_end: ['may not be later than {end}, where the range ends', '不能晚于 {end}'],
  too_many_days: ['must give a range of at most {maximum} days', '时间范围最多 {maximum} 天'],

  not_origin: [
    'must be a URL that a browser can open, with no path, such as https://login.example.com',
    '须为浏览器能打开且不带路径的 URL，例如 https://wiki.example',
    'must be a URL with no path, such as https://wiki.example',
  ],
  not_web_url: ['must be a URL that starts with https:// or http://', '须为以 https:// 或 http:// 开头的 URL'],
  not_callback: ['must be a path such as /account, or a full URL', '须为 /account 这样的路径，或完整的 URL'],
  not_redirect_uri: [
    "must be a full URL with no fragment or wildcard, or use an app's own scheme with a dot, such as com.example.shop:/callback",
    '须为不含 # 和通配符的完整 URL，或使用带点的应用协议，例如 com.example.shop:/callback',
  ],
  not_logout_uri: [
    'must be a full URL with no wildcard, such as https://shop.example/ or com.example.shop:/bye',
    '须为不含通配符的完整 URL，例如 https://shop.example/',
  ],
  not_ip_range: [
    'must be an IP address, or a range such as 192.168.1.0/24',
    '须为 IP 地址，或 192.168.1.0/24 这样的范围',
  ],
  no_ip_ranges: ['must be a list of one or more IP ranges, such as [192.168.1.0/24]', '请至少填写一个 IP 范围'],

  not_group: [
    'must be 1 to 64 letters, digits or . _ - and start with a letter or digit',
    '须为 1 到 64 个字母、数字或 . _ -，并以字母或数字开头',
  ],
  reserved_group: ['cannot be "everyone", which stands for every account', '不能是“everyone”，它代表所有账号'],
  no_groups: ['must be a list of one or more groups, such as [staff] or [everyone]', '请至少填写一个用户组'],

  not_data_url: ['must be a base64 data URL, such as data:image/png;base64,…', '须为 base64 编码的 data URL'],
  not_picture: [
    'must be a PNG, JPEG or WebP picture (SVG is not taken: it can carry script)',
    '须为 PNG、JPEG 或 WebP 图片',
  ],
  picture_too_heavy: ['has {kib} KiB, and may have {maximum} KiB at most', '有 {kib} KiB，最多 {maximum} KiB'],
  picture_too_large: [
    'has {width} by {height} pixels, and may have {maximum} a side at most',
    '有 {width}×{height} 像素，每边最多 {maximum} 像素',
  ],

  no_way_to_sign_in: [
    'needs redirect_uris, origins, gate or "device_grant: true"',
    '应用须有重定向 URI、Web 来源或受网关保护的网站，或允许设备授权',
    'An app needs a redirect URI, a web origin, a site behind the gate, or the device grant',
  ],
  gate_needs_allow: [
    'needs "allow" beside it, to say who gets in. "allow: [everyone]" lets in every account',
    '须同时填写允许使用的用户组；“everyone”表示所有账号',
    'needs “Allowed groups” too. Use “everyone” to let in every account',
  ],
  gate_taken: ['has an origin that {app} already guards', '其中的网站已由应用 {app} 保护'],

  not_in_public_scene: [
    'cannot be used with "sign_in: false", where the screen hears of no phone',
    '不能用于公开场景',
    'cannot be used in a public scene',
  ],
  app_needs_secret: ['must name an app that has a client secret', '须为持有客户端密钥的应用'],
  admin_sets_link: ['must be set by an admin, unless it is at: {places}', '须由管理员设置，除非它位于：{places}'],
  admin_turns_on_sign_in: [
    'must be changed by an admin, since this scene signed no phone in',
    '此场景原本不登录手机，须由管理员更改',
  ],
  admin_turns_off: ['must be turned off by an admin', '须由管理员关闭'],

  required_for_type: ['is required for type {type}', '必须填写', 'is required'],
  only_for_type: ['is for type {type} only', '仅用于 {type} 类型'],
  not_bare_issuer: [
    'must be the issuer alone, without /.well-known/openid-configuration',
    '只填 Issuer，不要带 /.well-known/openid-configuration',
  ],
  discovery_failed: ['failed its check: {reason}', '未通过发现文档（discovery）检查：{reason}'],
  issuer_taken: ['is taken by the users of the provider {provider}', '已由第三方登录 {provider} 的用户占用'],
  secret_needed_again: [
    'must be entered again when the type, issuer or server changes',
    '类型、Issuer 或服务器更改后，须重新填写',
  ],

  not_event: ['{given} is not an event. There are: {values}', '{given} 不是事件。可选的有：{values}'],
  no_events: ['must name an event, or be left out for all of them', '请至少选择一个', 'needs at least one'],
  not_webhook_secret: [
    'must be whsec_ and then at least {minimum} random bytes in base64, as from: echo "whsec_$(openssl rand -base64 32)"',
    '须为 whsec_ 加上至少 {minimum} 个随机字节的 base64 编码',
  ],

  not_smtp_url: [
    'must look like smtp://user:password@host:587, or start with smtps://. In a password, write # as %23, / as %2F and ? as %3F',
    '须为主机名，例如 smtp.example.com',
    'must be a host name, such as smtp.example.com',
  ],
  unknown_option: ['may have only these options in its query: {values}', '查询参数只能是：{values}'],
  password_needed_again: [
    'must be entered again when the server or the username changes',
    '服务器或用户名更改后，须重新填写',
  ],
  not_sender: [
    'must look like login@example.com, or Example <login@example.com>',
    '须为 login@example.com 或 Example <login@example.com> 的形式',
  ],
} as const satisfies Record<string, Sentences>;

export type FaultCode = keyof typeof FAULTS;

export type FaultParam = string | number | readonly string[];
export type FaultParams = Record<string, FaultParam>;

type NamesIn<Sentence> = Sentence extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;
type NamesOf<Code extends FaultCode> = NamesIn<(typeof FAULTS)[Code][0]>;

/** A code, and a value for each `{name}` in its sentence. */
export type Fault = {
  [Code in FaultCode]: [NamesOf<Code>] extends [never] ? [Code] : [Code, Record<NamesOf<Code>, FaultParam>];
}[FaultCode];

/** One fault of a body. `path` is such as `redirect_uris.0`, and `message` goes on from there: "must be…". */
export interface FieldError {
  path: string;
  code: FaultCode;
  params: FaultParams;
  message: string;
}

export function fillIn(sentence: string, params: FaultParams): string {
  return sentence.replace(/\{(\w+)\}/g, (_all, name: string) => [params[name]].flat().join(', '));
}

export function fieldError(path: string, ...fault: Fault): FieldError {
  const [code, params = {}]: [FaultCode, FaultParams?] = fault;
  return { path, code, params, message: fillIn(FAULTS[code][0], params) };
}
