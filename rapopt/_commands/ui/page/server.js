// Requests to the workbench's server. The addresses are relative, and so carry the token.

import { element } from "./elements.js";

const GONE = "The workbench has ended, so nothing is kept now. Start rapopt ui again, and open its new address.";
// A browser finishes a request of up to about this size even if the page is closed.
const SMALL = 15000;

async function reply(method, address, data) {
  const body = data === undefined || data instanceof Blob ? data : JSON.stringify(data);
  const keepalive = method === "PUT" && body?.length < SMALL;
  // With its cache in use, a browser would hold a request back until a like one is answered.
  const response = await fetch(address, { method, body, keepalive, cache: "no-store" }).catch(() => null);
  if (!response || response.status === 403) throw new Error(GONE);
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({ error: "rapopt failed; see its terminal." }));
  throw Object.assign(new Error(error), { status: response.status });
}

export const call = async (method, address, data) => (await reply(method, address, data)).json();

export const named = (address, name) => `${address}?name=${encodeURIComponent(name.toWellFormed?.() ?? name)}`;

export async function download(address, fileName) {
  const href = URL.createObjectURL(await (await reply("GET", address)).blob());
  element("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// `work` runs once at a time. Calls that come while it runs are answered by one more run.
export function coalesced(work) {
  let running = null;
  let again = false;
  async function run() {
    try {
      do {
        again = false;
        await work();
      } while (again);
    } finally {
      running = null;
    }
  }
  return () => {
    again = true;
    return (running ??= run());
  };
}
