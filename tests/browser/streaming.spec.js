// A long file reaches the worker as a stream, or slice by slice where that fails, with the same result.

import { expect, repeated, test } from "./app.js";

const TIMES = 200_000;

/** How many pieces the stream gives before it fails, and a check of how many it did give. */
const BROWSERS = {
  "whose stream works": [Infinity, (streamed) => streamed >= 3],
  "whose stream fails on its way": [2, (streamed) => streamed === 2],
  "that has no such stream": [null, (streamed) => streamed === 0],
};

for (const [name, [most, isRight]] of Object.entries(BROWSERS)) {
  test(`a long file is read whole in a browser ${name}`, async ({ app, page }) => {
    const [worker] = page.workers();
    await worker.evaluate((most) => {
      const { prototype } = self.ReadableStreamBYOBReader;
      const { read } = prototype;
      self.streamed = 0;
      prototype.read = function (room) {
        if (self.streamed === most) return Promise.reject(new Error("The stream has failed."));
        self.streamed += 1;
        return read.call(this, room);
      };
      if (most === null) delete self.ReadableStreamBYOBReader;
    }, most);
    await page.getByRole("tab", { name: "Check" }).click();
    await page.getByRole("textbox", { name: "Requirements" }).fill("no b within 0.5 after a");
    await app.upload("Open timed word", "long.txt", repeated(TIMES));
    await expect(page.locator("[role=status][aria-busy=false] strong")).toHaveText(`${TIMES} violations`);
    const streamed = await worker.evaluate(() => self.streamed);
    expect(isRight(streamed), `${streamed} pieces`).toBe(true);
  });
}
