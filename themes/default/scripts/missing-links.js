// The links to "My contact is missing" take the callsign along.
import { awardsite } from "./common.js";

/** @type {HTMLAnchorElement[]} */
const links = awardsite.all('main a[href$="/missing.html"]');
for (const link of links) {
  const call = document.querySelector("h1.callsign")?.textContent || new URLSearchParams(location.search).get("call");
  if (call) link.search = new URLSearchParams({ call }).toString();
}
