// The links to "My contact is missing" take the callsign along.
import { awardsite } from "./common.js";
import "./each.js";

awardsite.each('main a[href$="/missing.html"]', (/** @type {HTMLAnchorElement} */ link) => {
  const call = document.querySelector("h1.callsign")?.textContent || new URLSearchParams(location.search).get("call");
  if (call) link.search = new URLSearchParams({ call }).toString();
});
