// An archived event is one line on a callsign's page. On request, its whole entry is put in the line's place.
import { awardsite } from "./common.js";
import { word } from "./assets.js";
import "./diploma-files.js";
import "./each.js";

awardsite.archivedEntry = async (event, callsign) => {
  const pack = await awardsite.files.pack(`archive/${event}`, callsign);
  const [entries, gaps, html] = ["entries", "gaps", `html/${awardsite.language}`].map((name) => JSON.parse(new TextDecoder().decode(pack(name))));
  const own = entries[callsign];
  const holder = document.createElement("div");
  const fill = (text, value, at) => text.replaceAll(gaps[at], () => value);
  holder.innerHTML = [callsign, ...own.numbers].reduce(fill, own.html.map((place) => html[place]).join(""));
  /** @type {NodeListOf<HTMLTableElement>} */
  const tables = holder.querySelectorAll("table.log");
  tables.forEach((table, index) => {
    const row = ([when, rest, status, anchor]) =>
      `<tr${anchor ? ` id="${anchor}"` : ""}${status === "counted" ? "" : ` class="${status}"`}><td>${when}${html[rest]}`;
    const rows = own.logs[index].split(";").filter(Boolean);
    table.tBodies[0].insertAdjacentHTML("beforeend", rows.map((fields) => row(fields.split(","))).join(""));
  });
  const entry = holder.children.length === 1 ? /** @type {HTMLElement} */ (holder.firstElementChild) : holder;
  entry.dataset.archived = callsign;
  return Object.assign(entry, { id: event, tabIndex: -1 });
};

for (const head of awardsite.all("h2.archive")) {
  const callsign = decodeURIComponent(location.pathname.split("/").pop()).replace(/\.html$/, "").toUpperCase();
  const failure = Object.assign(document.createElement("span"), { role: "alert", textContent: head.dataset.failed });

  for (const line of awardsite.all("h2.archive ~ p[id]")) {
    const button = Object.assign(document.createElement("button"), { className: "quiet", textContent: head.dataset.open });
    button.setAttribute("aria-label", `${head.dataset.open}: ${line.firstChild.textContent}`);
    button.onclick = async () => {
      if (button.ariaBusy) return;
      button.ariaBusy = "true";
      try {
        const entry = await awardsite.archivedEntry(line.id, callsign);
        line.replaceWith(entry);
        awardsite.added(entry);
        entry.focus({ preventScroll: true });
        if (location.hash === `#${entry.id}`) entry.scrollIntoView();
        failure.remove();
      } catch {
        // Safari before 16.4 cannot unpack an entry, so trying again would not help.
        if (!window.DecompressionStream) failure.textContent = await word("oldBrowser");
        line.append(failure);
      }
      button.ariaBusy = null;
    };
    line.append(button);
  }

  // A diploma's QR code, and every link from the event's own pages, leads to the entry.
  const openWanted = () => awardsite.all("h2.archive ~ p:target > button")[0]?.click();
  addEventListener("hashchange", openWanted);
  addEventListener("load", openWanted);
}

// The long tables of an archived event have their callsigns as plain text.
for (const table of /** @type {HTMLTableElement[]} */ (awardsite.all("table[data-calls]"))) {
  for (const row of table.tBodies[0].rows) {
    const cell = row.cells[table.dataset.column];
    const callsign = cell.textContent.trim();
    const href = awardsite.url(`${awardsite.language}/call/${callsign}.html#${table.dataset.calls}`);
    cell.replaceChildren(Object.assign(document.createElement("a"), { href, textContent: callsign }));
    row.classList.toggle("mine", callsign === awardsite.remembered());
  }
}
