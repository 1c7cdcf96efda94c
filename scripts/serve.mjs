// Runs `el_eiffel serve` for the browser tests and the benchmark.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/**
 * @param {string} binary
 * @param {string[]} options
 * @returns {Promise<{ url: string, stop: () => void }>}
 */
export async function serve(binary, options) {
  const server = spawn(binary, ["serve", "--port", "0", ...options], { stdio: ["ignore", "pipe", "ignore"] });
  for await (const line of createInterface({ input: server.stdout })) {
    const url = line.match(/http:\S+/)?.[0];
    if (url) return { url, stop: () => void server.kill() };
  }
  throw new Error("el_eiffel serve did not start");
}
