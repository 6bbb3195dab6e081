// Picks the reader's language, and takes someone who has scanned a diploma's QR code there.
import { awardsite } from "./common.js";

export const isSameCode = (a, b) => a.toLowerCase() === b.toLowerCase();

export function preferredOf(offered) {
  const match = (wanted) =>
    offered.find((code) => isSameCode(code, wanted)) || offered.find((code) => isSameCode(code.split("-")[0], wanted.split("-")[0]));
  // Someone who reads none of the site's languages is more likely to read English than its first.
  return [...navigator.languages, "en"].map(match).find(Boolean) || offered[0];
}

if (location.search === "?qr" && !awardsite.page) {
  /** @type {HTMLLinkElement[]} */
  const others = awardsite.all("link[hreflang], .languages a");
  const language = preferredOf([awardsite.language, ...others.map((link) => link.hreflang)]);
  const address = new URL(`../../${language}/call/${location.pathname.split("/").pop()}${location.hash}`, location.href);
  if (language === awardsite.language) history.replaceState(null, "", address);
  else location.replace(address);
}
