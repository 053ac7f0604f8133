import { readQr } from '@/lib/browser/read-qr';

/**
 * Frames take turns at these: a middle square, as a share of the shorter side, and the pixels it is drawn on. Shrinking
 * evens out the noise on a near code, and enlarging brings out a far one.
 */
const CUTS = [
  { share: 1, pixels: 540 },
  { share: 0.6, pixels: 640 },
  { share: 0.35, pixels: 640 },
];

/** Gives a function that reads the code in the video's current frame, if it can. */
export function frameReader(video: HTMLVideoElement): () => string | undefined {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d', { willReadFrequently: true });
  let turn = 0;
  return () => {
    const { videoWidth: width, videoHeight: height } = video;
    const cut = CUTS[turn++ % CUTS.length];
    if (!context || !cut || width === 0 || video.readyState < video.HAVE_CURRENT_DATA) return undefined;
    const side = Math.min(width, height) * cut.share;
    canvas.width = canvas.height = cut.pixels;
    context.imageSmoothingQuality = 'medium';
    context.drawImage(video, (width - side) / 2, (height - side) / 2, side, side, 0, 0, cut.pixels, cut.pixels);
    return readQr(context.getImageData(0, 0, cut.pixels, cut.pixels));
  };
}
