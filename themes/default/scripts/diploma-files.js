// Fetches diplomas and cards. Offers `awardsite.files`.
// A `control` is the link to a whole file, or the button that lists a compact one's parts.
import { awardsite } from "./common.js";
import { asset } from "./assets.js";
import "./each.js";

const files = {
  // Always checked with the host, since files of two builds do not fit together.
  async fetch(path, headers) {
    const response = await fetch(awardsite.url(path), { cache: "no-cache", headers });
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    return response;
  },

  bytes: async (source) => new Uint8Array(await (await source).arrayBuffer()),

  // The pieces of the pack that holds a callsign, by name. site_builder/output/folder.py writes it.
  async pack(folder, callsign) {
    const number = new TextEncoder().encode(callsign).reduce((sum, code) => sum + code) % 8;
    const { body } = await this.fetch(`${folder}/${number}.pack`);
    const bytes = await this.bytes(new Response(body.pipeThrough(new DecompressionStream("gzip"))));
    let at = bytes.indexOf(10) + 1;
    const index = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
    const pieces = new Map(index.map(([name, length]) => [name, bytes.subarray(at, (at += length))]));
    return (name) => {
      if (!pieces.has(name)) throw new Error(`${name} is of another build`);
      return pieces.get(name);
    };
  },

  // The holder's own part. Of a whole file, that is what follows the base.
  async stamp(control, baseSize) {
    const path = control.dataset.parts?.split(" ").at(-1);
    const archived = control.closest("[data-archived]");
    if (archived) return (await this.pack(`diplomas/${archived.id}`, archived.dataset.archived))(path);
    if (path) return this.bytes(this.fetch(path));
    const response = await this.fetch(control.href, { Range: `bytes=${baseSize}-` });
    return (await this.bytes(response)).subarray(response.status === 206 ? 0 : baseSize);
  },

  // The published file, in pieces.
  pdf(control) {
    const { parts } = control.dataset;
    if (!parts) return Promise.all([this.bytes(this.fetch(control.href))]);
    const shared = parts.split(" ").slice(0, -1);
    return Promise.all([...shared.map((path) => this.bytes(this.fetch(path))), this.stamp(control)]);
  },
};
/** @typedef {typeof files} Files */
awardsite.files = files;

awardsite.each("[data-parts]", (button) => {
  const failure = Object.assign(document.createElement("p"), { role: "alert", className: "notice" });
  button.onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    failure.remove();
    try {
      awardsite.save(await awardsite.files.pdf(button), "application/pdf", button.dataset.name);
    } catch {
      failure.textContent = button.dataset.failed;
      button.after(failure);
    }
    button.ariaBusy = null;
  };
});

// Only a page with a diploma loads the scripts for its picture and name. A local folder lets no script read a file.
awardsite.each("[data-blank]", () => {
  if (location.protocol !== "file:") import(asset("diploma/preview.js")).catch(console.warn);
});
