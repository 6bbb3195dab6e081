// While an event runs: shows what the build has worked out for this moment, and notices a newer build.
import { awardsite } from "./common.js";
import { word } from "./assets.js";

const timed = awardsite.all("[data-from], [data-until]");
function showWhatHolds() {
  for (const element of timed) {
    const { from, until } = element.dataset;
    element.hidden = Date.now() < Date.parse(from) || Date.now() >= Date.parse(until);
  }
}

const [watching] = awardsite.all("[data-built], [data-newer]");
// A site's own template may not say when the page was built, and then the first answer stands for that.
let built = watching?.dataset.built;
// The Publish workflow writes the first file. A site that is published in another way has only the second.
const stamps = ["build.json", "events.json"];

async function lookForNewer() {
  if (!watching || document.querySelector(".newer") || !location.protocol.startsWith("http")) return;
  const file = stamps[0];
  const answer = await fetch(awardsite.url(file), { cache: "no-cache" });
  if (!answer.ok && answer.status < 500 && file !== stamps.at(-1)) {
    stamps[0] = stamps.at(-1);
    return lookForNewer();
  }
  const live = (await answer.json()).built.slice(0, 19);
  built ??= live;
  if (live <= built) return;
  const textContent = watching.dataset.newer || (await word("newer"));
  if (document.querySelector(".newer")) return;
  const notice = Object.assign(document.createElement("p"), { className: "newer", role: "status" });
  document.querySelector("main").append(notice);
  const onclick = () => location.reload();
  notice.append(Object.assign(document.createElement("button"), { textContent, onclick }));
}

function refresh() {
  if (document.hidden) return;
  showWhatHolds();
  lookForNewer().catch(() => {}); // offline for now; the next minute tries again
}

if (timed.length || watching) {
  showWhatHolds();
  lookForNewer().catch(() => {});
  setInterval(refresh, 60_000);
  document.addEventListener("visibilitychange", refresh);
}
