import { reloadForScript } from '@/components/ui/reload-for-script';
import type { Lifetime } from '@/lib/browser/lifetime';
import { isHidden, untilVisibilityChanges, whenVisible } from '@/lib/browser/visibility';
import { type CameraError, openCamera } from './camera';

export type ScanError = CameraError | 'unloaded';

const SHORTEST_REST_MS = 80;
/** Decoding takes at most a third of the page's time, however slow the phone. */
const REST_PER_WORK = 2;

function show(stream: MediaStream, video: HTMLVideoElement, span: Lifetime): void {
  video.srcObject = stream;
  // It rejects when the view is closed before the first frame.
  video.play().catch(() => undefined);
  span.onEnd(() => {
    stream.getTracks().forEach((track) => track.stop());
    video.srcObject = null;
  });
}

/**
 * Shows the camera in `video` and reports each text that it reads, until the lifetime ends or trouble stops it. The
 * camera is off while the page is hidden.
 */
export async function scan(
  video: HTMLVideoElement,
  lifetime: Lifetime,
  onText: (text: string) => void,
): Promise<ScanError | undefined> {
  const loading = import('./frame-reader')
    .then(({ frameReader }) => frameReader(video), reloadForScript)
    .catch(() => undefined);
  for (;;) {
    await whenVisible(lifetime);
    if (lifetime.ended) return undefined;
    const stream = await openCamera();
    if (typeof stream === 'string') return stream;
    const span = untilVisibilityChanges(lifetime);
    show(stream, video, span);
    // The page may have been left while the browser asked for permission.
    if (isHidden()) span.end();

    const read = await loading;
    while (read && stream.active && !span.ended) {
      const start = performance.now();
      const text = read();
      if (text !== undefined) onText(text);
      await span.pause(Math.max(SHORTEST_REST_MS, (performance.now() - start) * REST_PER_WORK));
    }
    if (span.ended) continue;
    span.end();
    // A stream ends by itself when another app takes the camera.
    return read ? 'busy' : 'unloaded';
  }
}
