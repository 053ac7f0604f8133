import { type ErrorHints, UNKNOWN_AUTHORITY } from '@/lib/platform/base/error-hints';

export const REDIS_RIGHTS =
  '~scanpass:* &scanpass:changes +get +set +pttl +incrby +expire +eval +evalsha +publish +subscribe +select +info';

export const REDIS_ADVICE: ErrorHints = [
  [/\bOOM\b/, 'Redis is full: raise its maxmemory, or free some.'],
  [/\bNOPERM\b|user executing the script/, `Its ACL user needs these keys, channels and commands: ${REDIS_RIGHTS}`],
  [/\b(WRONGPASS|NOAUTH)\b/, 'Check the username and password in the URL; sentinels take ?sentinel_password=.'],
  [/\bREADONLY\b/, 'That server is a read-only replica: name the primary.'],
  [
    /\bMOVED\b|not allowed in cluster mode/,
    'That server is part of a cluster: use redis+cluster://, with no database.',
  ],
  [/cluster support disabled/, 'That server is not part of a cluster: take +cluster out of the URL.'],
  [/DB index/, 'Choose a database number that the server has.'],
  [UNKNOWN_AUTHORITY, "For a private certificate, add ?ca_file= with its authority's file to the URL."],
  [/ALTNAME/, 'Use the name that is in the certificate.'],
  [/No such master/, 'The sentinels do not know the name in the URL.'],
  [
    /certificate.required|wrong.version.number|ECONNRESET|EPIPE/i,
    'If that lasts: write rediss only for a TLS port, and set tls-auth-clients to no or optional there.',
  ],
];
