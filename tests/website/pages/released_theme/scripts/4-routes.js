// Sends visitors on from the site's root, and from a missing address that holds a callsign.
if (awardsite.page === "root" || awardsite.page === "missing") {
  const offered = document.body.dataset.languages.split(" ");
  const same = (a, b) => a.toLowerCase() === b.toLowerCase();
  const match = (wanted) =>
    offered.find((code) => same(code, wanted)) || offered.find((code) => same(code.split("-")[0], wanted.split("-")[0]));
  // Someone who reads none of the site's languages is more likely to read English than its first.
  const preferred = [...navigator.languages, "en"].map(match).find(Boolean) || offered[0];

  function route() {
    const path = decodeURIComponent(location.pathname.slice(awardsite.root.pathname.length));
    const parts = path.replace(/\.(html?|pdf)$/i, "").split("/").filter(Boolean);
    const language = offered.find((code) => same(code, parts[0] || ""));
    const [folder, ...rest] = language ? parts.slice(1) : parts;
    const isDownload = /^(diplomas|cards)$/i.test(folder) && rest.length > 1;
    const call = isDownload ? rest.at(-1) : /^call$/i.test(folder) ? rest.join("/") : rest.length ? "" : folder;
    if (!/\d/.test(call) || !/[a-z]/i.test(call) || call.includes(".")) return;
    const query = new URLSearchParams({ call, missing: location.origin + location.pathname });
    location.replace(awardsite.url(`${language || preferred}/search.html?${query}`) + (isDownload ? `#${rest[0]}` : location.hash));
  }

  if (awardsite.page === "root") location.replace(awardsite.url(`${preferred}/index.html`));
  else {
    // The frame is in the site's first language, but its search should answer in the visitor's.
    awardsite.language = preferred;
    for (const form of awardsite.all("form[role=search]")) form.action = awardsite.url(`${preferred}/search.html`);
    document.querySelector(".missing").before(document.querySelector(`.missing[lang="${preferred}"]`));
    try {
      route();
    } catch {} // an address that cannot be decoded holds no callsign
  }
}
