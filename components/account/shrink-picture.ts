import { decodePicture } from '@/components/ui/decode-picture';
import { ApiError } from '@/lib/browser/request';

const SIDE_PIXELS = 160;
// Leaves room for the JSON around it within the limit of a request body.
const MAX_DATA_URL_LENGTH = 15_000;

/** The middle square of a picture, as a small JPEG data URL. Drawing it anew also drops its location data. */
export async function shrinkPicture(file: Blob): Promise<string> {
  const unreadable = new ApiError({ code: 'invalid_request', field: 'avatar' });
  const image = await decodePicture(file).catch(() => Promise.reject(unreadable));
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE_PIXELS, height: SIDE_PIXELS });
  const context = canvas.getContext('2d');
  if (!context) throw unreadable;

  const scale = SIDE_PIXELS / Math.min(image.width, image.height);
  const [width, height] = [image.width * scale, image.height * scale];
  context.fillStyle = '#fff';
  context.fillRect(0, 0, SIDE_PIXELS, SIDE_PIXELS);
  context.imageSmoothingQuality = 'high';
  // Whole, and the canvas crops it: an SVG with no size has no pixels of which to name a part.
  context.drawImage(image, (SIDE_PIXELS - width) / 2, (SIDE_PIXELS - height) / 2, width, height);
  for (const quality of [0.9, 0.75, 0.5, 0.25, 0.1]) {
    const dataUrl = canvas.toDataURL('image/jpeg', quality);
    if (dataUrl.length <= MAX_DATA_URL_LENGTH) return dataUrl;
  }
  throw unreadable;
}
