import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { connect, type AddressInfo } from "node:net";
import { test } from "node:test";
import { connect as connectTls } from "node:tls";
import { inBrowser } from "./browser";
import { adminToken, inLab, type Lab } from "./lab";

const portOf = (lab: Lab) => Number(new URL(lab.url).port);

/** Everything that the server answers to these bytes, until it closes the connection. */
async function exchange(lab: Lab, bytes: string): Promise<string> {
  const socket = connect(portOf(lab), "127.0.0.1");
  socket.write(bytes);
  let answer = "";
  for await (const piece of socket) answer += String(piece);
  return answer;
}

/** A request that adds a lab, unless the changes spoil it. An empty value leaves a header out. */
function addLab(changes: Record<string, string> = {}, body = '{"name":"west"}'): string {
  const headers = Object.entries({
    Host: "localhost",
    Connection: "close",
    Authorization: `Bearer ${adminToken}`,
    "Content-Type": "application/json",
    "Content-Length": String(body.length),
    ...changes,
  }).flatMap(([name, value]) => (value ? `${name}: ${value}\r\n` : []));
  return `POST /api/LabService/AddLab HTTP/1.1\r\n${headers.join("")}\r\n${body}`;
}

void test(
  "another origin's page changes nothing, even if it has the token",
  inBrowser(async (tab, lab) => {
    await lab.start();
    await tab.signIn(adminToken);
    const other = createServer((_, response) => response.end("<!doctype html>")).listen(0, "127.0.0.1");
    other.unref();
    await once(other, "listening");
    const page = await tab.page.context().newPage();
    await page.goto(`http://127.0.0.1:${(other.address() as AddressInfo).port}/`);
    const url = `${lab.url}api/LabService/AddLab`;
    const outcomes = await page.evaluate(
      async (sent) => {
        const headers = { Authorization: `Bearer ${sent.adminToken}`, "Content-Type": "application/json" };
        const tries = (["cors", "no-cors"] as const).map((mode) =>
          fetch(sent.url, { method: "POST", mode, credentials: "include", headers, body: '{"name":"west"}' }),
        );
        return (await Promise.allSettled(tries)).map(({ status }) => status);
      },
      { url, adminToken },
    );
    assert.deepEqual(outcomes, ["rejected", "rejected"]);
    await page.setContent(`<form method="post" enctype="text/plain" action="${url}"><button>Go</button></form>`);
    const [answer] = await Promise.all([page.waitForResponse(url), page.getByRole("button").click()]);
    assert.equal(answer.status(), 403);
    assert.doesNotMatch(await lab.ask(["lab", "list"]), /west/);
  }),
);

void test(
  "a foreign, malformed or oversized request is refused with its cause",
  inLab(async (lab) => {
    await lab.start({ more: ["--http-name", "lab.example.org"] });
    const refused: [string, RegExp][] = [
      [addLab({ Origin: "http://localhost:1" }), / 403 .*another site/s],
      [addLab({ Origin: "null" }), / 403 .*another site/s],
      [addLab({ Host: "other.example.org", Origin: "http://other.example.org" }), / 403 .*--http-name/s],
      [addLab({ "Content-Type": "text/plain" }), / 415 /],
      [addLab({}, "{"), / 400 .*AddLabRequest/s],
      [addLab({}, '{"nom":"west"}'), / 400 .*nom/s],
      [addLab({}, '{"name":' + "[".repeat(100_000)), / 400 /],
      [addLab().replace("POST", "GET"), / 405 .*Allow: POST/s],
      [addLab().replace("/api/", "/../"), / 404 /],
      ["hello\r\n\r\n", / 400 .*not HTTP/s],
      [addLab({ Cookie: "x".repeat(9000) }), / 431 .*8192 bytes/s],
      // Neither sends its body, so the refusal cannot have waited for it.
      [addLab({ "Content-Length": "3000000" }, ""), / 413 .*2097152 bytes/s],
      [addLab({ "Content-Length": "", "Transfer-Encoding": "chunked" }, "300000\r\n"), / 413 /],
    ];
    for (const [request, refusal] of refused) assert.match(await exchange(lab, request), refusal);
    assert.doesNotMatch(await lab.ask(["lab", "list"]), /west/);
    assert.match(await exchange(lab, addLab({ Host: "lab.example.org", Origin: "https://lab.example.org" })), / 200 /);
    assert.match(await lab.ask(["lab", "list"]), /west/);
  }),
);

void test(
  "too frequent requests are refused, while the command line still works",
  inLab(async (lab) => {
    await lab.start();
    // A request for nothing is answered without a handler, and so quickly even on a busy machine.
    const one = () => exchange(lab, "GET /nothing HTTP/1.1\r\nHost: localhost\r\n\r\n");
    let [refusal, admitted] = ["", 0];
    while (!refusal && admitted < 20_000) {
      const answers = await Promise.all(Array.from({ length: 25 }, one));
      refusal = answers.find((answer) => answer.includes(" 429 ")) ?? "";
      admitted += answers.filter((answer) => answer.includes(" 404 ")).length;
    }
    assert.match(refusal, /Retry-After: 1.*100 a second/s);
    assert.ok(admitted >= 400);
    assert.deepEqual(await lab.json(["trials"]), []);
  }),
);

void test(
  "the console has the server's certificate, and needs one beyond loopback",
  inLab(async (lab) => {
    await lab.start({ tls: true });
    const socket = connectTls({ host: "127.0.0.1", port: portOf(lab), rejectUnauthorized: false });
    await once(socket, "secureConnect");
    assert.equal(socket.getPeerCertificate().fingerprint256.replaceAll(":", "").toLowerCase(), lab.fingerprint);
    socket.destroy();
    assert.doesNotMatch(await exchange(lab, addLab()).catch(() => ""), / 200 /);
    assert.doesNotMatch(await lab.ask(["lab", "list"]), /west/);

    const second = (http: string) =>
      lab.run("mirrorlab-server", ["--db", "second.db", "--listen", "127.0.0.1:0", "--http", http]).endsWell();
    await assert.rejects(second("0.0.0.0:0"), /beyond loopback.*--allow-plaintext/);
    await assert.rejects(second(`127.0.0.1:${portOf(lab)}`), /cannot serve the console on .*in use/);
  }),
);
