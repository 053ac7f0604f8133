import { join } from 'node:path';

// Next itself is Scanpass's, so that both run on the same version.
export default { turbopack: { root: join(import.meta.dirname, '../../../..') }, agentRules: false };
