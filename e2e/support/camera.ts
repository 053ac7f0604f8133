import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, tempFolder } from '../../lib/tooling/testing/processes';
import { cameraFrame, HEIGHT, WIDTH } from './camera-frame';
import { CHROMIUM_OPTIONS, WHOLE_BROWSER } from './chromium';
import { test as base } from './fixtures';

export const test = base.extend({
  /** Chromium's fake camera. It reads its film each time a page opens it. */
  camera: [
    async ({}, use) => {
      const folder = tempFolder();
      const film = join(folder, 'film.y4m');
      const pointAt = (text, conditions) => {
        const header = Buffer.from(`YUV4MPEG2 W${WIDTH} H${HEIGHT} F5:1 Ip A1:1 C420jpeg\nFRAME\n`);
        const noColour = Buffer.alloc((WIDTH * HEIGHT) / 2, 128);
        writeFileSync(`${film}.next`, Buffer.concat([header, Buffer.from(cameraFrame(text, conditions)), noColour]));
        renameSync(`${film}.next`, film);
      };
      await use({ pointAt, args: ['--use-fake-device-for-media-stream', `--use-file-for-fake-video-capture=${film}`] });
      removeFolder(folder);
    },
    { scope: 'worker' },
  ],

  launchOptions: [
    ({ camera }, use) => use({ ...WHOLE_BROWSER, args: [...CHROMIUM_OPTIONS.args, ...camera.args] }),
    { scope: 'worker' },
  ],
});

/** Keeps the tracks that the page's camera gives, and returns the way to ask for their states. */
export async function watchTracks(page) {
  await page.addInitScript(() => {
    const { mediaDevices } = navigator;
    const open = mediaDevices.getUserMedia.bind(mediaDevices);
    globalThis.tracks = [];
    mediaDevices.getUserMedia = async (wish) => {
      const stream = await open(wish);
      globalThis.tracks.push(...stream.getTracks());
      return stream;
    };
  });
  return () => page.evaluate(() => globalThis.tracks.map(({ readyState }) => readyState));
}
