import { Agent, request } from 'node:http';
import { WINDOWS_CHROME } from '../../lib/tooling/testing/device';

/** On node:http, which costs the load's core less than fetch does. */
export function connect(port, agentOptions = {}) {
  const agent = new Agent({ keepAlive: true, ...agentOptions });
  const open = ({ method = 'GET', path, headers, body }) =>
    new Promise((resolve, reject) => {
      const all = { 'user-agent': WINDOWS_CHROME, ...headers };
      request({ agent, host: '127.0.0.1', port, method, path, headers: all }, resolve).on('error', reject).end(body);
    });

  /** The body of a request that has to succeed. */
  const text = async (asked) => {
    const response = await open(asked);
    const body = Buffer.concat(await response.toArray()).toString();
    if (response.statusCode >= 300) throw new Error(`${asked.path} answered ${response.statusCode}: ${body}`);
    return body;
  };
  return { open, text, json: async (asked) => JSON.parse(await text(asked)), close: () => agent.destroy() };
}

export const asForm = (path, fields) => ({
  method: 'POST',
  path,
  headers: { 'content-type': 'application/x-www-form-urlencoded' },
  body: `${new URLSearchParams(fields)}`,
});
