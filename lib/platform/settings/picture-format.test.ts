import fc from 'fast-check';
import { expect, test } from 'vitest';
import { png } from '@/lib/tooling/testing/pictures';
import { formatOf } from './picture-format';

// 30 by 20 pixels, as libvips writes them.
const ENCODED = {
  'jpeg, baseline':
    '/9j/2wBDAAYEBQYFBAYGBQYHBwYIChAKCgkJChQODwwQFxQYGBcUFhYaHSUfGhsjHBYWICwgIyYnKSopGR8tMC0oMCUoKSj/2wBDAQcHBwoIChMKChMoGhYaKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCj/wAARCAAUAB4DASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAf/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFQEBAQAAAAAAAAAAAAAAAAAAAAb/xAAUEQEAAAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCTgJ1KAAAAAAP/2Q==',
  'jpeg, progressive':
    '/9j/2wBDAAYEBQYFBAYGBQYHBwYIChAKCgkJChQODwwQFxQYGBcUFhYaHSUfGhsjHBYWICwgIyYnKSopGR8tMC0oMCUoKSj/2wBDAQcHBwoIChMKChMoGhYaKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCj/wgARCAAUAB4DASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAb/xAAVAQEBAAAAAAAAAAAAAAAAAAAABf/aAAwDAQACEAMQAAABkxOkgAAf/8QAFBABAAAAAAAAAAAAAAAAAAAAMP/aAAgBAQABBQJP/8QAFBEBAAAAAAAAAAAAAAAAAAAAIP/aAAgBAwEBPwEf/8QAFBEBAAAAAAAAAAAAAAAAAAAAIP/aAAgBAgEBPwEf/8QAFBABAAAAAAAAAAAAAAAAAAAAMP/aAAgBAQAGPwJP/8QAFBABAAAAAAAAAAAAAAAAAAAAMP/aAAgBAQABPyFP/9oADAMBAAIAAwAAABAEEEH/xAAUEQEAAAAAAAAAAAAAAAAAAAAg/9oACAEDAQE/EB//xAAUEQEAAAAAAAAAAAAAAAAAAAAg/9oACAECAQE/EB//xAAUEAEAAAAAAAAAAAAAAAAAAAAw/9oACAEBAAE/EE//2Q==',
  'webp, lossy':
    'UklGRkQAAABXRUJQVlA4IDgAAAAQAwCdASoeABQAPm00lkekIyIhKAgAgA2JZQB2AACAoKAA/vNpl//FtI6FMh//+Fa5h+YewoAAAA==',
  'webp, lossless': 'UklGRh4AAABXRUJQVlA4TBEAAAAvHcAEAAfQsSY0of+BiOh/AAA=',
  'webp, extended':
    'UklGRmgAAABXRUJQVlA4WAoAAAAQAAAAHQAAEwAAQUxQSAoAAAABB1DAiAhERP8DVlA4IDgAAAAQAwCdASoeABQAPm00lkekIyIhKAgAgA2JZQB2AACAoKAA/vNpl//FtI6FMh//+Fa5h+YewoAAAA==',
};
const SAMPLES = [
  ['png', png(30, 20, [9, 99, 9])],
  ...Object.entries(ENCODED).map(([name, text]) => [name, Buffer.from(text, 'base64')]),
];

test.each(SAMPLES)('%s is known by its content', (name, bytes) => {
  expect(formatOf(bytes)).toEqual({ mediaType: `image/${name.split(',')[0]}`, width: 30, height: 20 });
});

test.for(['', '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"/>', 'GIF89a\x1e\0\x14\0'])(
  '%j is no picture of ours',
  (text) => expect(formatOf(Buffer.from(text))).toBeUndefined(),
);

test('a damaged picture never throws', () => {
  fc.assert(
    fc.property(fc.constantFrom(...SAMPLES), fc.nat(), fc.nat(255), ([, bytes], place, value) => {
      const damaged = Buffer.from(bytes);
      damaged[place % bytes.length] = value;
      expect(() => formatOf(damaged)).not.toThrow();
    }),
    { numRuns: 1000 },
  );
});
