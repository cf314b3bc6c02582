// Brings the current package's build, and the builds that it depends on, up to date.
import { execSync } from "node:child_process";

// A task that turbo started has had them built already.
if (!process.env.TURBO_HASH) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" };
  execSync("turbo run build --output-logs=errors-only", { env, stdio: "inherit" });
}
