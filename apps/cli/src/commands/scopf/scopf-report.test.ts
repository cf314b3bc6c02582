import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { island } from "@nadir/examples";
import { afterAll, expect, it } from "vitest";
import { callNadir } from "../../testing/call-nadir.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const cwd = mkdtempSync(join(tmpdir(), "nadir-report-"));
afterAll(() => rmSync(cwd, { recursive: true }));
const read = (name) => readFileSync(join(cwd, name), "utf8");
const nadir = (...words) => callNadir(words, { cwd });

it("keeps names as text in the report and in CSV files", async () => {
  for (const ending of ["raw", "rop", "inl", "con", "dyr"]) {
    const text = readFileSync(island[ending], "utf8")
      .replaceAll("Cinder Point", MARKUP)
      .replaceAll("Port Averly", "=1+1");
    writeFileSync(join(cwd, `=a&b.${ending}`), text.replaceAll("LARGEST_UNIT", "=2+2<b>"));
  }
  await nadir(
    "scopf",
    "=a&b.raw",
    "--duration",
    "2",
    "--verify",
    "--report",
    "names.html",
    "--out",
    "scopf.csv",
  );
  const html = read("names.html");
  expect(html).toContain("<td>2 &lt;img src=x onerror=alert(1)></td>");
  expect(html).toContain("<title>Bus 2 &lt;img src=x onerror=alert(1)>");
  expect(html).toContain("<td>1 =1+1</td>");
  expect(html).toContain("<td>=2+2&lt;b></td>");
  expect(html).toContain("dispatch of =a&amp;b.raw");
  expect(html).not.toMatch(/<(img|b|script|link)\b|url\(/);
  expect(read("scopf.csv")).toContain("'=2+2<b>");
  await nadir("pf", "=a&b.raw", "--out", "pf.csv");
  await nadir("simulate", "=a&b.raw", "--duration", "1.2", "--traces", "traces.csv");
  for (const name of ["scopf.csv", "pf.csv", "traces.csv"])
    expect(read(name)).not.toMatch(/(^|,)"?(=|'-\d)/m);
  expect(read("traces.csv")).toMatch(/,-\d/);
});

it("simulates for the report alone, leaving the JSON and the exit status as they were", async () => {
  const { status, stdout } = await nadir(
    "scopf",
    island.raw,
    "--json",
    "--duration",
    "2",
    "--report",
    "free.html",
  );
  expect(read("free.html")).toMatch(/falls 0\.1\d\d Hz below the 59\.4 Hz floor/);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).not.toHaveProperty("simulated");
});

it("tells the terminal too that the dispatch falls short", async () => {
  const { stdout, stderr } = await nadir("scopf", island.raw, "--duration", "2", "--report", "short.html");
  const shortfall = Number(/falls (0\.\d+) Hz below/.exec(read("short.html"))[1]);
  expect(Number(/The dispatch fails: .*, (0\.\d+) Hz below/.exec(stdout)[1])).toBeCloseTo(shortfall, 2);
  expect(stderr).toMatch(/warning: simulated for short\.html, .* falls 0\.1\d+ Hz below/);
});

it("goes without a simulation if the .dyr file is unusable", async () => {
  const { status } = await nadir("scopf", island.raw, "--dyr", "absent.dyr", "--report", "plain.html");
  expect(status).toBe(0);
  expect(read("plain.html")).toMatch(/neither constrained nor simulated.*no simulation: absent\.dyr/s);
});

it.each(["absent/report.html", "report.txt"])("refuses %s before solving", async (file) => {
  expect(await nadir("scopf", "--report", file)).toMatchObject({ status: 2, stdout: "" });
});
