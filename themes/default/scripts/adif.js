// Writes a table of contacts as ADIF.
import { awardsite } from "./common.js";
import { word } from "./assets.js";
import "./each.js";

const field = ([name, value]) => (value && value !== "–" ? `<${name}:${value.length}>${value} ` : "");

function fieldsOf(row, callsign, isHeard) {
  const [when, station, band, mode] = [...row.cells].map((cell) => cell.textContent.trim());
  const [day, time] = when.replace(/[-:]/g, "").split(" ");
  // The cell names the ADIF mode that its text is a submode of, or has a dash if ADIF has no such mode.
  const family = row.cells[3].dataset.mode;
  return {
    CALL: row.cells[1].dataset.call || station,
    QSO_DATE: day,
    TIME_ON: time,
    BAND: band,
    MODE: family || mode,
    [family === "–" ? "COMMENT" : "SUBMODE"]: family ? mode : row.cells[3].dataset.sub,
    PROP_MODE: row.cells[2].dataset.via,
    SAT_NAME: row.cells[2].dataset.sat,
    [row.closest("table").dataset.refField]: row.cells[1].dataset.ref,
    STATION_CALLSIGN: row.cells[1].dataset.signed || callsign,
    SWL: isHeard && "Y",
    NOTES: "claimed" in row.cells[1].dataset && "Claimed in own log; not confirmed by the station",
  };
}

const record = (fields) => `${Object.entries(fields).map(field).join("")}<EOR>\r\n`;
const isComplete = (fields) => ["TIME_ON", "BAND", "MODE", ...(fields.PROP_MODE === "SAT" ? ["SAT_NAME"] : [])].every((name) => field([name, fields[name]]));

awardsite.each("table[data-adif]", (/** @type {HTMLTableElement} */ table) => {
  const callsign = location.pathname.split("/").pop().replace(/\.html$/, "").toUpperCase();
  const made = [...table.rows].filter((row) => row.matches(":not(.struck, .not_in_log, .own_call)") && row.cells[4]?.tagName === "TD");
  const button = Object.assign(document.createElement("button"), { className: "quiet", textContent: table.dataset.adif });
  const notice = Object.assign(document.createElement("p"), { className: "notice", role: "alert" });
  button.onclick = async () => {
    const contacts = made.map((row) => fieldsOf(row, callsign, "swl" in table.dataset));
    const header = `Contacts of ${callsign}\r\n<ADIF_VER:5>3.1.7 <PROGRAMID:9>awardsite <EOH>\r\n`;
    awardsite.save([header, ...contacts.map(record)], "application/octet-stream", `${callsign}-${table.closest("section").id}.adi`);
    if (!contacts.every(isComplete)) button.after(Object.assign(notice, { textContent: await word("incomplete") }));
  };
  if (made.length) table.after(button);
});
