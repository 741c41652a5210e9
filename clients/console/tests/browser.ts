import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Locator, type Page } from "playwright-core";
import { inLab, type Lab } from "./lab";

function findChromium(): string {
  const places = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.MIRRORLAB_CHROMIUM ?? places.find((place) => existsSync(place));
  assert.ok(found, "These tests need chromium on the PATH, or its path in MIRRORLAB_CHROMIUM.");
  return found;
}

/** A tab of a laptop's size, used as a person would: by the words on it. */
export class Tab {
  /** Scripts' errors and messages, refusals by the content policy, and requests to anywhere else. */
  readonly faults: string[] = [];

  constructor(
    readonly page: Page,
    private readonly lab: Lab,
  ) {
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("dialog", (dialog) => {
      this.faults.push(`a script said ${dialog.message()}`);
      void dialog.dismiss();
    });
    page.on("console", (message) => {
      if (/Content Security Policy|sandboxed/.test(message.text())) this.faults.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(lab.url) && !/^(data|blob):/.test(request.url())) this.faults.push(request.url());
    });
  }

  async signIn(token: string) {
    if (this.page.url().startsWith(this.lab.url)) await this.press("Sign out");
    else await this.page.goto(this.lab.url);
    await this.fill("Token", token);
    await this.press("Sign in");
    await this.heading("Studies");
  }

  /** The open dialog, or else the page. */
  private async front(): Promise<Locator> {
    const dialog = this.page.getByRole("dialog");
    return (await dialog.count()) > 0 ? dialog : this.page.locator("body");
  }

  async open(name: string) {
    await this.page.getByRole("navigation", { name: "Main" }).getByRole("link", { name }).click();
    await this.heading(name);
  }

  heading = (name: string) => this.page.getByRole("heading", { name, exact: true }).first().waitFor();
  sees = (text: string | RegExp) => this.page.getByText(text).locator("visible=true").first().waitFor();
  follow = (name: string | RegExp) => this.page.locator("main").getByRole("link", { name }).first().click();
  fill = (label: string, text: string) => this.page.getByLabel(label, { exact: true }).fill(text);
  choose = (label: string, option: string) => this.page.getByLabel(label, { exact: true }).selectOption(option);
  press = async (name: string) => (await this.front()).getByRole("button", { name, exact: true }).first().click();

  /** Presses a dialog's button, and waits until the dialog has done its work. */
  async confirm(name: string) {
    const button = this.page.getByRole("dialog").getByRole("button", { name, exact: true });
    await button.click();
    await button.waitFor({ state: "detached" });
  }

  /** The tokens or commands that a dialog tells once. */
  async secrets(): Promise<string[]> {
    const told = this.page.getByRole("dialog").getByRole("group").locator("code");
    await told.first().waitFor();
    return told.allInnerTexts();
  }

  async download(contents: string): Promise<{ name: string; bytes: Buffer; path: string }> {
    await this.press("Download");
    await this.page.getByRole("dialog").getByRole("combobox").selectOption(contents);
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.confirm("Save file")]);
    const path = await download.path();
    return { name: download.suggestedFilename(), bytes: readFileSync(path), path };
  }

  /** The cells of the first table with this heading. */
  async rows(heading: string): Promise<string[][]> {
    const has = this.page.getByRole("columnheader", { name: heading, exact: true });
    const table = this.page.getByRole("table").filter({ has }).first();
    await table.waitFor();
    return table.evaluate((element: HTMLTableElement) =>
      [...element.rows].slice(1).map((row) => [...row.cells].map((cell) => cell.innerText.trim())),
    );
  }

  get report() {
    return this.page.frameLocator("iframe[title=Report]");
  }

  /** With MIRRORLAB_SCREENSHOTS set to a folder, keeps a picture there for a person to look at. */
  async picture(name: string) {
    const folder = process.env.MIRRORLAB_SCREENSHOTS;
    if (!folder) return;
    await this.page.locator(".working").first().waitFor({ state: "detached" });
    await this.page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  }
}

/** A test's body, with a lab and a browser. It fails if the tab has met a fault. */
export const inBrowser = (body: (tab: Tab, lab: Lab) => Promise<void>) =>
  inLab(async (lab) => {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
    try {
      const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ignoreHTTPSErrors: true });
      context.setDefaultTimeout(60_000);
      const tab = new Tab(await context.newPage(), lab);
      await body(tab, lab).catch(async (error: unknown) => {
        console.error(tab.faults, await tab.page.locator("body").innerText());
        throw error;
      });
      assert.deepEqual(tab.faults, []);
    } finally {
      await browser.close();
    }
  });
