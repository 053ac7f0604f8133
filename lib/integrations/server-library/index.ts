// The package's `scanpass/server` export, for an app's own server. It loads nothing else of Scanpass.

export type { ScannedScene, SceneResult } from '@/lib/shared/api-types';
export type { WebhookEvent } from '@/lib/shared/webhook-types';
export { type ScannerUser, signScannerToken, type TokenOptions } from './scanner-token';
export { readScene, reportSceneResult, type ResultOptions } from './scene-result';
export { verifyWebhook, type WebhookHeaders } from './webhook';
