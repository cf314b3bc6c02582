import { main } from "@nadir/cli";
import { captureOutput } from "../folder/capture-output.ts";

const END_MARK = "--end-of-line";

/**
 * What the real command has against these arguments, without running it: it parses them in order,
 * so a complaint about an unknown option put last means that all before it are good.
 */
export async function findUsageError(words: readonly string[]): Promise<string | undefined> {
  const printed = await captureOutput(() => main([...words, END_MARK]));
  return printed.includes(`unknown option '${END_MARK}'`) ? undefined : printed;
}

/** The long options in the help of a command and of all commands under it. */
export async function listOptions(command: readonly string[] = []): Promise<Set<string>> {
  const help = await captureOutput(() => main([...command, "--help"]));
  const options = new Set([...help.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)/gm)].map(([, option]) => option));
  const commands = help.match(/^Commands:\n((?:.+\n)+)/m)?.[1] ?? "";
  for (const [, name] of commands.matchAll(/^ {2}(?!help)([a-z]+)/gm)) {
    for (const option of await listOptions([...command, name])) options.add(option);
  }
  return options;
}
