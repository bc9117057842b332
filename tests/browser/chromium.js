// How to start the system's Chromium or Chrome.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const candidates = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM || candidates.find((path) => existsSync(path));

export const launchOptions = {
  executablePath,
  // On Windows and macOS no browser is on PATH. Playwright knows where Chrome's installer puts it.
  channel: executablePath ? undefined : "chrome",
  args: ["--disable-quic"],
};
