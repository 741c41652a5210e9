import assert from "node:assert/strict";
import { test } from "node:test";
import { inBrowser, type Tab } from "./browser";
import { adminToken } from "./lab";

interface ListedTrial {
  id: string;
  status: string;
  reason: string;
  seats: { player: string; parameters?: Record<string, number> }[];
}

/** Waits until the plot has a line in the colour of each of its legend's `count` entries. */
async function seesTraces(tab: Tab, count: number) {
  // The page's security policy forbids the eval that waitForFunction needs.
  const drawn = () =>
    tab.page.evaluate((wanted) => {
      const canvas = document.querySelector("canvas");
      const keys = [...document.querySelectorAll(".legend i")].map((key) => getComputedStyle(key).backgroundColor);
      if (!canvas?.width || keys.length !== wanted) return false;
      const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      const colours = new Set<string>();
      for (let i = 0; i < pixels.length; i += 4) {
        if (pixels[i + 3] === 255) colours.add(`rgb(${pixels.slice(i, i + 3).join(", ")})`);
      }
      return keys.every((key) => colours.has(key));
    }, count);
  for (let tries = 0; !(await drawn()); tries++) {
    assert.ok(tries < 200, "the traces were never drawn");
    await tab.page.waitForTimeout(300);
  }
}

void test(
  "a session is watched and steered, and silence raises an alert",
  inBrowser(async (tab, lab) => {
    const server = await lab.start();
    await lab.ask(["signature", "import", await lab.movement(1), "--name", "calm"]);
    await tab.signIn(adminToken);
    await tab.open("Quick session");
    await tab.page.getByLabel("Virtual partner").check();
    await tab.fill("Pseudonym, seat 1", "P01");
    await tab.page.getByText("Parameters of seat 2").click();
    await tab.fill("eta", "0.001");
    await tab.fill("Number of trials", "2");
    await tab.fill("Duration of each (s)", "600");
    await tab.choose("Each trial starts", "headless");
    await tab.picture("quick");
    await tab.press("Create session");
    await tab.follow("Watch it live");
    await tab.press("Invite again");
    await tab.confirm("Make invitation");
    const [command = ""] = await tab.secrets();
    await tab.press("Close");
    const station = await lab.station(command.replace("mirrorlab-display", "mirrorlab-capture"), 2);
    await seesTraces(tab, 2);
    await tab.page.getByRole("row", { name: /^P01 connected absent [\d.]+ ms seen [1-9]/ }).waitFor();
    const [listed] = await lab.json<{ id: string; stations: { samples_stored: number }[] }[]>(["session", "list"]);
    assert.ok(listed?.stations[0]?.samples_stored);
    assert.match(await lab.ask(["session", "show", listed.id]), /P01 +connected +absent +[\d.]+ ms/);

    const alert = tab.page.getByRole("alert").filter({ hasText: "No data is coming from P01" });
    station.process.kill("SIGSTOP");
    await alert.waitFor();
    await tab.picture("live-alert");
    station.process.kill("SIGCONT");
    await alert.waitFor({ state: "detached" });

    await tab.press("Pause");
    await tab.sees("Running, then pausing");
    await tab.press("Repeat");
    await tab.confirm("Repeat trial");
    await tab.sees("No trial starts until the session is resumed.");
    await tab.press("Skip");
    await tab.confirm("Skip trial");
    await tab.press("Resume");
    await tab.sees("Trial 2 of 2");
    await tab.press("Abort");
    await tab.fill("Reason", "fire alarm");
    await tab.confirm("Abort session");
    await tab.sees("The session is over.");
    const trials = await lab.json<ListedTrial[]>(["trials"]);
    assert.deepEqual(
      trials.map(({ status }) => status),
      ["aborted", "aborted", "aborted"],
    );
    assert.equal(trials.filter(({ reason }) => reason === "fire alarm").length, 1);
    assert.equal(trials[0]?.seats[1]?.parameters?.eta, 0.001);

    server.process.kill("SIGTERM");
    await server.endsWell();
    await tab.sees("The server does not answer.");
    await tab.picture("server-gone");
  }),
);

void test(
  "a group with every kind of virtual player is made, watched and analysed",
  inBrowser(async (tab, lab) => {
    await lab.start();
    await lab.ask(["signature", "import", await lab.movement(1), "--name", "calm"]);
    await tab.signIn(adminToken);
    await tab.open("Quick session");
    await tab.page.getByLabel("Group", { exact: false }).first().check();
    const presets = ["follower", "clamp", "pd-follower", "adaptive", "playback"];
    await tab.choose("Virtual players", String(presets.length));
    await tab.choose("People", "2");
    for (const [i, preset] of presets.entries()) await tab.choose(`Virtual player, seat ${i + 3}`, preset);
    await tab.fill("Pseudonym, seat 1", "P01");
    await tab.fill("Pseudonym, seat 2", "P02");
    await tab.choose("Topology", "ring");
    await tab.page.getByText("Show or change single links").click();
    await tab.page.getByLabel("Seat 1 sees seat 4").check();
    await tab.page.getByLabel("Seat 1 sees seat 7").uncheck();
    await tab.fill("Duration of each (s)", "8");
    await tab.choose("Each trial starts", "headless");
    await tab.picture("quick-group");
    await tab.press("Create session");
    const commands = await tab.secrets();
    await tab.follow("Watch it live");
    await tab.sees("P01's sensor to connect");
    const stations = await Promise.all(commands.map((command, i) => lab.station(command, i + 2)));
    await seesTraces(tab, 7);
    await Promise.all(stations.map((station) => station.endsWell()));

    const [trial] = await lab.json<ListedTrial[]>(["trials"]);
    const laws = trial?.seats.map(({ player }) => player);
    assert.deepEqual(laws, ["human", "human", "optimal", "clamp", "pd", "adaptive", "playback"]);
    await tab.follow("See its trials");
    await tab.follow(/#1/);
    await tab.page.getByRole("row", { name: /^Cluster-phase synchrony.* [01]\.\d+$/ }).waitFor();
    await tab.report.getByText("Synchrony").first().waitFor();
    await tab.picture("trial-group");
    const pairs = (await tab.download("pairs")).bytes
      .toString()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const seen = (seat: string) =>
      pairs.filter((row) => row[1] === seat && /^(1|TRUE)$/.test(row[5] ?? "")).map((row) => row[2]);
    assert.deepEqual(
      [seen("1"), seen("7")],
      [
        ["2", "4"],
        ["1", "6"],
      ],
    );
  }),
);
