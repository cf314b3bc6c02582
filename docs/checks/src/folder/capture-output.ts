import { format } from "node:util";
import { vi } from "vitest";

/** Runs `action` in this process, and gives all that it prints. */
export async function captureOutput(action: () => Promise<unknown>): Promise<string> {
  let printed = "";
  const write = (text: unknown): boolean => {
    printed += text;
    return true;
  };
  // One call is one line, wherever Node would wrap a long value.
  const log = (...values: unknown[]): boolean => write(`${format(...values).replaceAll("\n", " ")}\n`);
  const spies = [
    vi.spyOn(console, "log").mockImplementation(log),
    vi.spyOn(console, "warn").mockImplementation(log),
    vi.spyOn(process.stdout, "write").mockImplementation(write),
    vi.spyOn(process.stderr, "write").mockImplementation(write),
  ];
  try {
    await action();
    return printed;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
