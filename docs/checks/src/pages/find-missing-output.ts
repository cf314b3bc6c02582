/**
 * The first stated line that was not printed, in order, as a whole line.
 * Runs of blanks count as one, and `…` stands for any text.
 */
export function findMissingOutput(stated: readonly string[], printed: string): string | undefined {
  const lines = printed.split("\n").map(tidy);
  let next = 0;
  return stated.find((line) => {
    if (tidy(line) === "") return false;
    const pattern = new RegExp(`^${tidy(line).split("…").map(escapePattern).join(".*")}$`);
    next = lines.findIndex((candidate, index) => index >= next && pattern.test(candidate)) + 1;
    return next === 0;
  });
}

function tidy(line: string): string {
  return line.trim().replace(/\s+/g, " ");
}

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
