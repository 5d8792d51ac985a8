import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chromium.exe', 'chrome.exe'];

/** The browser that `CHROMIUM` names, or one on the PATH. Undefined leaves it to Playwright's own. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const inFolders = (name) => folders.map((folder) => join(folder, name));
  const named = process.env.CHROMIUM;
  return named ? (inFolders(named).find(existsSync) ?? named) : NAMES.flatMap(inFolders).find(existsSync);
}

export function launchOptions() {
  return {
    executablePath: findChromium(),
    args: ['--disable-background-networking', '--disable-component-update'],
  };
}
