// A hunter's place leads to their own row of the ranking or the hall of fame.
import { awardsite } from "./common.js";
import "./each.js";

const call = document.querySelector("h1.callsign")?.textContent;
awardsite.each(".callsign ~ section dd a, .callsign ~ .totals a", (link) => {
  link.setAttribute("href", `${link.getAttribute("href")}?${new URLSearchParams({ call })}`);
});

const asked = new URLSearchParams(location.search).get("call");
const cell = asked && awardsite.all(".ranking td").find((each) => each.textContent.trim() === asked);
if (cell) {
  cell.parentElement.classList.add("asked");
  cell.scrollIntoView({ block: "center" });
}
