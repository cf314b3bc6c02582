/**
 * Text as one word for bash, on one line. Control characters are escaped, since sbatch reads a script's lines
 * without regard to quotes: it would obey one that starts with `#PBS`, and refuse one that ends in CR.
 */
export function quoteWord(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  const quoted = text.replaceAll("'", "'\\''").replace(/\p{Cc}/gu, (control) => {
    const bytes = Array.from(Buffer.from(control), (byte) => `\\x${byte.toString(16).padStart(2, "0")}`);
    return `'$'${bytes.join("")}''`;
  });
  return `'${quoted}'`;
}
