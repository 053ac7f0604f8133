import { dirname } from 'node:path';
import { type Document, isMap, isNode, isScalar, visit } from 'yaml';
import type { z } from 'zod';
import { errorOf, FOR_FAULTS } from '@/lib/platform/base/schema-faults';
import type { FaultCode } from '@/lib/shared/faults';
import { serviceBrandSchema } from './brand-schema';
import { type Config, configSchema } from './config-schema';
import { inlinePictures } from './picture-files';
import type { Variables } from './variables';
import { readYamlFile, type YamlFile } from './yaml-file';

type Report = YamlFile['report'];

/** Left empty, these are faults: a guard's absence lets everyone in, and `color: #0a7d55` is a comment to YAML. */
const NEVER_EMPTY = new Set(['allow', 'networks', 'color']);

const fileSchema = configSchema.extend({ brand: serviceBrandSchema.optional() });

/** Fills in `${NAME}` after parsing, so that a secret's own characters can never be read as YAML. */
function fillVariables(document: Document, variables: Variables, report: Report): void {
  visit(document, {
    Scalar(_key, node) {
      if (typeof node.value !== 'string') return;
      node.value = node.value.replace(/\$\{(\w+)\}/g, (placeholder, name: string) => {
        const value = variables.getSecret(name);
        if (value === undefined) report(node.range?.[0] ?? 0, `${name} is not set in the environment or .env`);
        return value ?? placeholder;
      });
    },
    // A key with nothing after it, such as a list whose entries are commented out, counts as absent.
    Pair: (_key, { key, value }) =>
      isScalar(value) && value.value === null && !NEVER_EMPTY.has(String(key)) ? visit.REMOVE : undefined,
  });
}

function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  const parent: unknown = document.getIn(path.slice(0, -1), true);
  const pair = isMap(parent) ? parent.items.find(({ key }) => String(key) === path.at(-1)) : undefined;
  const node: unknown = pair?.key ?? document.getIn(path, true);
  if (isNode(node)) return node.range?.[0] ?? 0;
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}

/** Where the API's sentence would not help with YAML. */
const IN_YAML: Partial<Record<FaultCode, string>> = {
  required: 'is missing',
  not_object: 'must be a set of "name: value" lines',
  not_text: 'must be text (put it in quotes)',
  unknown_keys: 'is not a known setting',
};

function reportIssue(document: Document, issue: z.core.$ZodIssue, report: Report): void {
  const { code, message } = errorOf(issue);
  const paths = issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...issue.path, key]) : [issue.path];
  for (const path of paths) {
    report(offsetOf(document, path), `${path.join('.') || 'the file'} ${IN_YAML[code] ?? message}`);
  }
}

export function readConfigFile(path: string, variables: Variables, faults: string[]): Config | undefined {
  const file = readYamlFile(path, faults);
  if (!file) return undefined;
  const { document, report } = file;
  fillVariables(document, variables, report);
  inlinePictures(document, dirname(path), report);
  const result = fileSchema.safeParse(document.toJS() ?? {}, FOR_FAULTS);
  for (const issue of result.error?.issues ?? []) reportIssue(document, issue, report);
  return result.data;
}
