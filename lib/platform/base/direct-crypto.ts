// The few WebCrypto calls that iron-session makes, on node:crypto. Node's own WebCrypto sends each to another thread,
// which makes a seal cost ten times as much. The server's bundle puts this in the place of iron-session's `uncrypto`.
import { createCipheriv, createDecipheriv, createHmac, pbkdf2Sync, randomFillSync } from 'node:crypto';

/** A key is just its bytes. */
type Key = Uint8Array;

interface Cipher {
  name: string;
  iv: Uint8Array;
}

function only(expected: string, given: string): void {
  if (given !== expected) throw new Error(`iron-session now asks for ${given}, where this has only ${expected}.`);
}

function runCipher(
  create: typeof createCipheriv | typeof createDecipheriv,
  { name, iv }: Cipher,
  key: Key,
  data: Uint8Array,
): Buffer {
  only('AES-CBC', name);
  const cipher = create('aes-256-cbc', key, iv);
  return Buffer.concat([cipher.update(data), cipher.final()]);
}

export const getRandomValues = (bytes: Uint8Array): Uint8Array => randomFillSync(bytes);

export const subtle = {
  importKey(format: string, key: Key, algorithm: { hash?: string }): Key {
    only('raw', format);
    only('SHA-256', algorithm.hash ?? 'SHA-256');
    return key;
  },
  deriveBits(
    how: { name: string; hash: string; salt: Uint8Array; iterations: number },
    key: Key,
    bits: number,
  ): Buffer {
    only('PBKDF2 SHA-1', `${how.name} ${how.hash}`);
    return pbkdf2Sync(key, how.salt, how.iterations, bits / 8, 'sha1');
  },
  encrypt: (cipher: Cipher, key: Key, data: Uint8Array): Buffer => runCipher(createCipheriv, cipher, key, data),
  decrypt: (cipher: Cipher, key: Key, data: Uint8Array): Buffer => runCipher(createDecipheriv, cipher, key, data),
  sign({ name }: { name: string }, key: Key, data: Uint8Array): Buffer {
    only('HMAC', name);
    return createHmac('sha256', key).update(data).digest();
  },
};
