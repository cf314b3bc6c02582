// npm runs this to install Nadir from git: it builds the command, which the root package.json then packs.
// It is JavaScript and uses Node alone, because nothing of the workspace is installed yet.
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";

// pnpm runs `prepare` after every install of the workspace, the one below included.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  if (process.env.npm_config_global === "true" && /git-clone[^/\\]*$/.test(process.cwd())) {
    // npm links its temporary clone into the global folder, and later deletes it.
    console.error(
      "npm cannot install globally from git. Run `npm pack` on the same address, and install that tarball.",
    );
    process.exit(1);
  }
  const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
  // These describe the user's install. The build needs its own tools, and needs them here.
  const outerSetting = /^(npm_config_(global|location|prefix|omit|production)|NODE_ENV)$/i;
  const inherited = Object.entries(process.env).filter(([name]) => !outerSetting.test(name));
  execSync(`npx --yes ${packageManager} run build:command`, {
    env: { ...Object.fromEntries(inherited), TURBO_TELEMETRY_DISABLED: "1" },
    stdio: "inherit",
  });
}
