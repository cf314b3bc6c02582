// Brings the current package's build, and the builds that it depends on, up to date.
import { execSync } from "node:child_process";

// A task that turbo started has had them built already.
if (!process.env.TURBO_HASH) execSync("turbo run build --output-logs=errors-only", { stdio: "inherit" });
