import { z } from 'zod';
import {
  mayName,
  TENANT_ID,
  TENANT_TEMPLATE,
  tenantOf,
  withoutSlash,
} from '@/lib/core/identity-sources/openid-issuers';
import { getText, parseFields } from './upstream';

const endpoint = z.url({ protocol: /^https?$/ });
const names = z.array(z.string()).optional().catch(undefined);
const flag = z.boolean().catch(false);

const metadataSchema = z.object({
  issuer: z.string(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
  jwks_uri: endpoint,
  userinfo_endpoint: endpoint.optional().catch(undefined),
  id_token_signing_alg_values_supported: names,
  token_endpoint_auth_methods_supported: names,
  prompt_values_supported: names,
  scopes_supported: names,
  /** Only Entra has this. */
  cloud_instance_name: z.unknown().optional(),
  claims_parameter_supported: flag,
  authorization_response_iss_parameter_supported: flag,
});

export type Metadata = z.output<typeof metadataSchema>;

export const isEntra = ({ cloud_instance_name }: Metadata): boolean => cloud_instance_name !== undefined;

/** The issuer that must stand in a token with this `tid`. Undefined when a template gets no proper one. */
export function issuerFor({ issuer }: Metadata, tenant: unknown): string | undefined {
  if (!issuer.includes(TENANT_TEMPLATE)) return issuer;
  return typeof tenant === 'string' && TENANT_ID.test(tenant) ? issuer.replace(TENANT_TEMPLATE, tenant) : undefined;
}

/** RFC 9207: the callback says who sent it, so that no provider is handed the code of another. */
export function checkSender(metadata: Metadata, iss: string | undefined): void {
  if (iss === undefined && !metadata.authorization_response_iss_parameter_supported) return;
  const url = URL.parse(iss ?? '');
  if (!url || iss !== issuerFor(metadata, tenantOf(url))) {
    throw new Error(`The callback's "iss" is not ${metadata.issuer}.`);
  }
}

export async function discover(issuer: string): Promise<Metadata> {
  const text = await getText(`${withoutSlash(issuer)}/.well-known/openid-configuration`);
  const { data, error } = metadataSchema.safeParse(parseFields(text));
  if (error) throw new Error(`The discovery document has no valid ${String(error.issues[0]?.path[0])}.`);
  if (!mayName(issuer, data.issuer)) {
    // The console shows this, and must show nothing else of an answer.
    const named = /^https?:\/\/[^\s?#@]{1,200}$/.test(data.issuer) ? `the issuer ${data.issuer}` : 'another issuer';
    throw new Error(`The discovery document names ${named}, but the provider's issuer is set to ${issuer}.`);
  }
  return data;
}
