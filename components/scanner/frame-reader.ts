import decodeQR from 'qr/decode.js';

/** Frames take turns at these: a middle square, as a share of the shorter side, and the pixels it is drawn on. */
const CUTS = [
  { share: 1, pixels: 720 },
  { share: 0.5, pixels: 720 },
];

/** Gives a function that reads the code in the video's current frame, if it can. */
export function frameReader(video: HTMLVideoElement): () => string | undefined {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d', { willReadFrequently: true });
  let turn = 0;
  return () => {
    const { videoWidth: width, videoHeight: height } = video;
    const cut = CUTS[turn++ % CUTS.length];
    if (!context || !cut || video.readyState < video.HAVE_CURRENT_DATA) return undefined;
    const side = Math.min(width, height) * cut.share;
    canvas.width = canvas.height = cut.pixels;
    try {
      context.drawImage(video, (width - side) / 2, (height - side) / 2, side, side, 0, 0, cut.pixels, cut.pixels);
      return decodeQR(context.getImageData(0, 0, cut.pixels, cut.pixels));
    } catch {
      // The decoder throws for every frame without a code.
      return undefined;
    }
  };
}
