import { chromium } from "playwright-core";
import { beforeAll, expect, onTestFinished } from "vitest";
import { root } from "./programs.ts";
import { chromiumPath } from "./tools.ts";

const PHONE = { width: 360, height: 640 };

/** Starts Chromium for a suite. Gives a function that opens a page for one test. */
export function useChromium() {
  let browser = null;
  beforeAll(async () => {
    // The browser may talk to loopback alone.
    const args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
    browser = await chromium.launch({ executablePath: chromiumPath, args });
    return () => browser.close();
  });
  return async (viewport = PHONE) => {
    const page = await browser.newPage({ viewport });
    onTestFinished(() => page.close());
    return page;
  };
}

export const shoot = (page, name) =>
  page.screenshot({ path: `${root}/test/.output/${name}.png`, fullPage: true });

/** It runs in the page, and is text because the tests are compiled without the DOM's types. */
const BROKEN_PRICES_AND_CODES = String.raw`(() => {
  const whole = /-?€?[\d,]+\.\d\d(?: [A-Z]{3})?|\b(?:pay|ref|sub|ev)\d{8}\w+|\b\d{12,}|\b[A-Z]{4,}\d+/g;
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const broken = [];
  while (texts.nextNode()) {
    for (const { 0: text, index } of texts.currentNode.data.matchAll(whole)) {
      const range = new Range();
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + text.length);
      if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) broken.push(text);
    }
  }
  return broken;
})()`;

/** Checks the open page at a phone's width, and leaves pictures of it in test/.output/phone. */
export async function expectToFitPhone(page, name) {
  const viewport = page.viewportSize();
  const devTools = await page.context().newCDPSession(page);
  const setTextSize = (standard) => devTools.send("Page.setFontSizes", { fontSizes: { standard } });
  // Polled, because some pages reload every second.
  const measure = (script, message) =>
    expect.poll(() => page.evaluate(script), { message, timeout: 5000 });
  const width = "document.documentElement.scrollWidth";

  await page.setViewportSize(PHONE);
  await measure(BROKEN_PRICES_AND_CODES, name).toEqual([]);
  await measure(width, name).toBe(PHONE.width);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await shoot(page, `phone/${name}-${colorScheme}`);
  }

  await setTextSize(32);
  await measure("getComputedStyle(document.documentElement).fontSize", name).toBe("32px");
  await measure(width, `${name}, with text twice as large`).toBe(PHONE.width);
  await setTextSize(16);
  await page.setViewportSize(viewport);
}
