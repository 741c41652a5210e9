import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { inBrowser, type Tab } from "./browser";
import { adminToken } from "./lab";

async function loadShortenedExample(tab: Tab) {
  await tab.follow("Load a study");
  await tab.press("Example: paper");
  const example = await tab.page.getByLabel("The study's text").inputValue();
  const text = example
    .replace("duration_s = 60", "duration_s = 4")
    .replace("rest_s = 20", "countdown_s = 0.5")
    .replaceAll("repeats = 3", "repeats = 1");
  await tab.fill("The study's text", text.replace('role = "solo"', 'role = "soloist"'));
  await tab.press("Check and load");
  const line = text.split("\n").indexOf('role = "solo"') + 1;
  await tab.sees(`paper.toml, line ${line}: `);
  assert.equal(await tab.page.locator(".editor .fault").innerText(), String(line));
  await tab.picture("load-fault");
  await tab.fill("The study's text", text);
  await tab.press("Check and load");
  await tab.heading("paper");
}

void test(
  "a lab runs a shared study over TLS, and its coordinator downloads it",
  inBrowser(async (tab, lab) => {
    await lab.start({ tls: true });
    assert.match(lab.url, /^https:/);
    await tab.signIn(adminToken);
    await tab.open("Labs and tokens");
    await tab.press("Add a lab");
    await tab.fill("Name", "north");
    await tab.confirm("Add lab");
    const [north = ""] = await tab.secrets();
    await tab.press("Close");
    await tab.picture("labs");
    await tab.open("Studies");
    await loadShortenedExample(tab);
    await tab.press("Share");
    await tab.page.getByRole("dialog").getByRole("combobox", { name: "Lab", exact: true }).waitFor();
    await tab.confirm("Apply");
    await tab.sees("paper is shared with north.");

    await tab.signIn(north);
    await tab.picture("studies");
    await tab.follow("paper");
    await tab.press("Start a session");
    await tab.fill("Pseudonym, station 1", "P01");
    await tab.fill("Pseudonym, station 2", "P02");
    await tab.confirm("Create session");
    const commands = await tab.secrets();
    await tab.picture("invitations");
    await tab.follow("Watch it live");
    await tab.sees("P02's station to connect");
    await tab.picture("live-waiting");
    const stations = await Promise.all(commands.map((command, i) => lab.station(command, i + 1)));
    await Promise.all(stations.map((station) => station.endsWell()));
    await tab.follow("See its trials");
    const players = (await tab.rows("Players")).map((row) => row[1]);
    assert.deepEqual(players, ["P01 + P02 synthetic", "P02 synthetic", "P01 synthetic"]);
    await tab.picture("trials");

    await tab.follow(/#3/);
    await tab.report.locator("svg").first().waitFor();
    await tab.picture("trial");
    const id = new URL(tab.page.url()).hash.split("=")[1] ?? "";
    const metrics = await lab.json<{ rms_position_error: number }>(["analyze", "--trial", id], north);
    const shown = await tab.page
      .getByRole("row")
      .filter({ has: tab.page.getByTitle("rms_position_error") })
      .innerText();
    assert.equal(Number(shown.split("\t")[1]), Number(metrics.rms_position_error.toPrecision(4)));
    const csv = await lab.local(["export", "--db", lab.db, "--trial", id, "--out", "-"]);
    assert.equal((await tab.download("csv")).bytes.toString(), csv);

    await tab.open("Signatures");
    await tab.page.getByRole("img", { name: "Map of 2 signatures" }).waitFor();
    await tab.picture("signatures");

    await tab.signIn(adminToken);
    await tab.follow("paper");
    assert.deepEqual((await tab.rows("Participants"))[0]?.slice(0, 3), ["north", "2", "1 of 1"]);
    await tab.picture("study");
    const table = await tab.download("");
    assert.equal(table.name, "paper.csv");
    assert.match(table.bytes.toString(), /rating_togetherness/);
    assert.equal(table.bytes.toString(), await lab.ask(["study", "export", "paper", "--out", "-"]));
    const all = await tab.download("all");
    assert.equal(all.name, "paper.zip");
    assert.deepEqual(execFileSync("unzip", ["-p", all.path, "study.csv"]), table.bytes);
    await tab.open("Audit log");
    await tab.sees("export study");
    await tab.picture("audit");

    await tab.signIn(north);
    await tab.open("Erasure");
    await tab.fill("Pseudonym", "P02");
    await tab.press("Look up");
    await tab.heading("If P02 is erased");
    await tab.picture("erasure");
    await tab.press("Erase");
    await tab.fill("Type the pseudonym again", "P01");
    await tab.press("Erase for good");
    await tab.sees("Nothing was erased");
    await tab.fill("Type the pseudonym again", "P02");
    await tab.confirm("Erase for good");
    await tab.heading("P02 has been erased");
    assert.doesNotMatch(await lab.ask(["trials", "--json"]), /P02/);
  }),
);
