// Sends visitors on from the site's root, and from a missing address that holds a callsign.
import { awardsite } from "./common.js";
import { isSameCode, preferredOf } from "./languages.js";

function route(offered, preferred) {
  const path = decodeURIComponent(location.pathname.slice(awardsite.root.pathname.length));
  // A link that was copied from a message may have taken a full stop or a bracket along.
  const parts = path.replace(/(\.(html?|pdf))?[\s.,;:!)]*$/i, "").split("/").filter(Boolean);
  const language = offered.find((code) => isSameCode(code, parts[0] || ""));
  const [folder, ...rest] = language || /^[a-z]{2}(-[a-z]+)?$/i.test(parts[0]) ? parts.slice(1) : parts;
  const isDownload = /^(diplomas|cards)$/i.test(folder) && rest.length > 1;
  const last = !rest.length ? folder : isDownload || /^\d?[a-z]{1,2}\d+[a-z]+$/i.test(rest.at(-1)) ? rest.at(-1) : "";
  const call = new URLSearchParams(location.search).get("call") || (/^calls?$/i.test(folder) ? rest.join("/") : last);
  if (!/\d/.test(call) || !/[a-z]/i.test(call) || call.includes(".")) return;
  const query = new URLSearchParams({ call, missing: location.origin + location.pathname });
  // A QR code names the site's first language, whoever scans it.
  const wanted = (location.search !== "?qr" && language) || preferred;
  location.replace(awardsite.url(`${wanted}/search.html?${query}`) + (isDownload ? `#${rest[0]}` : location.hash));
}

// The frame was built in the site's first language.
function speak(language) {
  awardsite.language = language;
  const [section] = awardsite.all(`.missing[lang="${language}"]`);
  const { brand, skip, callsign, search } = section.dataset;
  const set = (selector, values) => awardsite.all(selector).forEach((element) => Object.assign(element, values));
  document.querySelector(".missing").before(section);
  set("form[role=search]", { action: awardsite.url(`${language}/search.html`) });
  if (!brand) return;
  document.documentElement.lang = language;
  document.title = `${section.querySelector("h2").textContent} · ${brand}`;
  set(".brand", { textContent: brand, href: awardsite.url(`${language}/index.html`) });
  set(".skip", { textContent: skip });
  set("[role=search] input", { placeholder: callsign, ariaLabel: callsign });
  set("[role=search] button", { textContent: search });
}

if (awardsite.page === "root" || awardsite.page === "missing") {
  const offered = document.body.dataset.languages.split(" ");
  const preferred = preferredOf(offered);
  if (awardsite.page === "root") location.replace(awardsite.url(`${preferred}/index.html`));
  else {
    speak(preferred);
    try {
      route(offered, preferred);
    } catch {
      // An address that cannot be decoded holds no callsign.
    }
  }
}
