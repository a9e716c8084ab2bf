/** Finds a Chromium for the end-to-end tests, or installs one. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./common.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const APPLICATIONS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  join(process.env.ProgramFiles ?? "", "Google/Chrome/Application/chrome.exe"),
  join(process.env["ProgramFiles(x86)"] ?? "", "Microsoft/Edge/Application/msedge.exe"),
];
const INSTALL_TIMEOUT_MS = 900_000;

async function find() {
  const { chromium } = await import("@playwright/test");
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return [chromium.executablePath(), ...onPath, ...APPLICATIONS].find((path) => existsSync(path));
}

/** @param {string[]} command */
function attempt([program, ...args]) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return (
    spawnSync(program, args, { cwd: ROOT, env, stdio: "inherit", timeout: INSTALL_TIMEOUT_MS }).status === 0
  );
}

/** The system's package brings the libraries that Chromium needs, but only root may install it. */
function installPackage() {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return false;
  return (
    attempt(["apt-get", "update", "-qq"]) &&
    attempt(["apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium"])
  );
}

export async function findOrInstallChromium() {
  const present = process.env.FAULTLINE_CHROMIUM ?? (await find());
  if (present) return present;
  console.log("Installing Chromium for the end-to-end tests…");
  if (!installPackage())
    attempt([process.execPath, "node_modules/@playwright/test/cli.js", "install", "--no-shell", "chromium"]);
  const installed = await find();
  if (installed) return installed;
  console.error(
    "No Chromium was found or could be installed. Install one, or give its path in FAULTLINE_CHROMIUM.",
  );
  process.exit(1);
}
