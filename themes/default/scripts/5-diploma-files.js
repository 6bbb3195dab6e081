// Fetches diplomas and cards. A `control` is the link to a whole file, or the button that lists a compact one's parts.
awardsite.files = {
  // Always checked with the host, since files of two builds do not fit together.
  async fetch(path, headers) {
    const response = await fetch(awardsite.url(path), { cache: "no-cache", headers });
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    return response;
  },

  bytes: async (source) => new Uint8Array(await (await source).arrayBuffer()),

  // The holder's own part. Of a whole file, that is what follows the base.
  async stamp(control, baseSize) {
    const { parts } = control.dataset;
    if (parts) return this.bytes(this.fetch(parts.split(" ").at(-1)));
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

// Only a page with a diploma loads the scripts for its picture and name. A local folder lets no script read a file.
if (document.querySelector("[data-blank]") && location.protocol !== "file:") {
  import(awardsite.url("assets/diploma/preview.js")).catch(console.warn);
}
