// Writes a table of contacts as ADIF.
import { awardsite } from "./common.js";
import "./each.js";

const field = ([name, value]) => (value && value !== "–" ? `<${name}:${value.length}>${value} ` : "");

function record(row, callsign, isHeard) {
  const [when, station, band, mode] = [...row.cells].map((cell) => cell.textContent.trim());
  const [day, time] = when.replace(/[-:]/g, "").split(" ");
  // The cell names the ADIF mode that its text is a submode of, or has a dash if ADIF has no such mode.
  const family = row.cells[3].dataset.mode;
  const fields = {
    CALL: row.cells[1].dataset.call || station,
    QSO_DATE: day,
    TIME_ON: time,
    BAND: band,
    MODE: family || mode,
    [family === "–" ? "COMMENT" : "SUBMODE"]: family && mode,
    STATION_CALLSIGN: row.cells[1].dataset.signed || callsign,
    SWL: isHeard && "Y",
    NOTES: "claimed" in row.cells[1].dataset && "Claimed in own log; not confirmed by the station",
  };
  return `${Object.entries(fields).map(field).join("")}<EOR>\r\n`;
}

awardsite.each("table[data-adif]", (/** @type {HTMLTableElement} */ table) => {
  const callsign = location.pathname.split("/").pop().replace(/\.html$/, "").toUpperCase();
  const made = [...table.rows].filter((row) => row.matches(":not(.struck, .not_in_log, .own_call)") && row.cells[4]?.tagName === "TD");
  const button = Object.assign(document.createElement("button"), { className: "quiet", textContent: table.dataset.adif });
  button.onclick = () => {
    const records = made.map((row) => record(row, callsign, "swl" in table.dataset));
    const header = `Contacts of ${callsign}\r\n<ADIF_VER:5>3.1.7 <PROGRAMID:9>awardsite <EOH>\r\n`;
    awardsite.save([header, ...records], "application/octet-stream", `${callsign}-${table.closest("section").id}.adi`);
  };
  if (made.length) table.after(button);
});
