import { randomBytes } from 'node:crypto';

/** The security headers of one page. Next reads the nonce out of the policy and puts it on its scripts. */
export function pageHeaders(publicUrl = '', framedBy?: string): Record<string, string> {
  const nonce = `'nonce-${randomBytes(16).toString('base64')}'`;
  const development = process.env.NODE_ENV === 'development';
  const policy = [
    "default-src 'self'",
    `script-src 'self' ${nonce}${development ? " 'unsafe-eval'" : ''}`,
    `style-src 'self' ${development ? "'unsafe-inline'" : nonce}`,
    // Providers host their users' pictures.
    `img-src 'self' data: https: ${publicUrl}`.trim(),
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    `frame-ancestors ${framedBy ?? "'none'"}`,
  ];
  return {
    'content-security-policy': policy.join('; '),
    ...(framedBy === undefined && { 'x-frame-options': 'DENY' }),
    'x-content-type-options': 'nosniff',
    // Some pages have a code in their path, and others a way back to one.
    'referrer-policy': 'no-referrer',
  };
}
