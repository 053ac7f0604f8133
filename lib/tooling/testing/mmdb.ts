// Writes small files in the MaxMind DB format, version 2.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ipaddr from 'ipaddr.js';
import { onTestFinished } from 'vitest';
import { removeFolder, tempFolder } from './processes';

const [STRING, UINT32, MAP] = [2, 6, 7];
const control = (type, size) => Buffer.from(size < 29 ? [(type << 5) | size] : [(type << 5) | 29, size - 29]);

function uint32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function encode(value) {
  if (typeof value === 'string') return Buffer.concat([control(STRING, Buffer.byteLength(value)), Buffer.from(value)]);
  if (typeof value === 'number') return Buffer.concat([control(UINT32, 4), uint32(value)]);
  return Buffer.concat([control(MAP, Object.keys(value).length), ...Object.entries(value).flat().map(encode)]);
}

function bitsOf(range, ipVersion) {
  const [address, prefix] = ipaddr.parseCIDR(range);
  const bits = address.toByteArray().map((byte) => byte.toString(2).padStart(8, '0'));
  return (ipVersion === 6 && address.kind() === 'ipv4' ? '0'.repeat(96) : '') + bits.join('').slice(0, prefix);
}

/** `records` is by address range. The ranges must not overlap. */
export function mmdbBytes(records, { type = 'Test', ipVersion = 6, builtAt = Date.now() } = {}) {
  const nodes = [{}];
  let data = Buffer.alloc(16);
  for (const [range, record] of Object.entries(records)) {
    const bits = bitsOf(range, ipVersion);
    let node = nodes[0];
    for (const bit of bits.slice(0, -1)) node = nodes[(node[bit] ??= { index: nodes.push({}) - 1 }).index];
    node[bits.at(-1)] = { offset: data.length };
    data = Buffer.concat([data, encode(record)]);
  }
  const tree = nodes.flatMap((node) => [node[0], node[1]].map((to) => to?.index ?? nodes.length + (to?.offset ?? 0)));
  const metadata = encode({
    binary_format_major_version: 2,
    binary_format_minor_version: 0,
    build_epoch: Math.floor(builtAt / 1000),
    database_type: type,
    ip_version: ipVersion,
    node_count: nodes.length,
    record_size: 32,
  });
  return Buffer.concat([...tree.map(uint32), data, Buffer.from('\xab\xcd\xefMaxMind.com', 'latin1'), metadata]);
}

/** Gives the path of a file that lasts as long as the test. */
export function geoipFile(bytes) {
  const folder = tempFolder();
  onTestFinished(() => removeFolder(folder));
  writeFileSync(join(folder, 'places.mmdb'), bytes);
  return join(folder, 'places.mmdb');
}
