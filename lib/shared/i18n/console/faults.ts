// The admin API speaks English, of fields by their names. The console says the same by their labels, in its own language.

import { FAULTS, type FieldError, fillIn } from '@/lib/shared/faults';

/** `entry` counts from 1, in a field that holds a list. */
export function faultInWords(language: 'en' | 'zh', label: string, error: FieldError, entry?: number): string {
  // A page may outlive an upgrade that brings new codes.
  const [en, zh, enInForms = en] = FAULTS[error.code] ?? FAULTS.invalid;
  const values = { ...error.params, message: error.message };
  if (language === 'zh') return `${label && `${label}${entry ? `第 ${entry} 项` : ''}：`}${fillIn(zh, values)}。`;
  return `${label && `${label}${entry ? `, entry ${entry}` : ''}: `}${fillIn(enInForms, values)}.`;
}

/** In Chinese, by the error's code. In English the API's own sentence is shown. */
export const REFUSALS: Record<string, string | undefined> = {
  network: '服务器没有响应，请重试。',
  invalid_request: '请求有误，请刷新页面后重试。',
  unauthenticated: '会话已结束，请重新登录。',
  forbidden: '你的账号无权执行此操作。',
  account_disabled: '该账号已停用，请先启用。',
  not_found: '找不到此项，它可能已被删除。',
  email_taken: '另一个账号已使用这个邮箱。',
  last_admin: '这样就没有管理员了。请先让其他人成为管理员。',
  last_way_in: '这样你将没有任何登录方式。请至少保留一种。',
  declared_in_file: '此项由 scanpass.yaml 或环境变量设置，请在那里修改。',
  stale: '此项刚被其他人修改，请重试。',
  too_large: '内容过大。如有图片，请换用更小的。',
  rate_limited: '操作过于频繁，请稍后再试。',
  unavailable: '服务暂时不可用，请稍后再试。',
  internal: '服务器出错，原因见其日志。',
};
