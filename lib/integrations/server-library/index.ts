// The package's `scanpass/server` export, for an app's own server. It loads nothing else of Scanpass.

import type { ScannedScene, SceneResult } from '@/lib/shared/api-types';
import type { WebhookEvent } from '@/lib/shared/webhook-types';
import { type ScannerUser, signScannerToken, type TokenOptions } from './scanner-token';
import { readScene, reportSceneResult, type ResultOptions } from './scene-result';
import { verifyWebhook, type WebhookHeaders } from './webhook';

export type { ScannedScene, SceneResult } from '@/lib/shared/api-types';
export type { WebhookEvent } from '@/lib/shared/webhook-types';
export { readScene, reportSceneResult, type ResultOptions } from './scene-result';
export { type ScannerUser, signScannerToken, type TokenOptions } from './scanner-token';
export { verifyWebhook, type WebhookHeaders } from './webhook';
