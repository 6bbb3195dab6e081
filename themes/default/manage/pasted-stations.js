// Finds the stations in a pasted list, among numbers, names, locators, bands and modes.
import { site } from "./basics.js";

const WHOLE_CALL = /^\d?[A-Z]{1,2}\d[A-Z\d]*[A-Z]$/;
// Only tells a pattern from a question or a hashtag. The builder says whether it is a valid one.
const LIKE_A_PATTERN = /^(?!#[A-Z]{3,}$|[A-Z]+\?+$)[A-Z\d]*[?#*][A-Z\d?#*]*$/;
// Stars for emphasis, an exclamation mark, and a question mark after a suffix that is full already.
const PUNCTUATION = /^\*+([^*?#]{4,})\*+$|(?<=.)!+$|(?<=^[A-Z\d/]*\d[A-Z]{3,}|\/[A-Z\d]+)\?+$/;
const LOCATOR = /^[A-R]{2}\d\d[A-X]{2}$/;
// Special callsigns such as HF70AB have a locator's shape, but next to none begins as those of Europe do.
const LOCATOR_IN_EUROPE = /^[I-L][M-P]\d\d[A-X]{2}$/;
const BEFORE_LOCATOR = /^(QTH|LOC|LOK|GRID|WW)/;
// An address, the words that name an operator, a bracket, or a word.
const PIECES_OF_LINE = new RegExp(
  [
    String.raw`(?<address>[^\s,;()]+@[^\s,;()]+|https?://\S+)`,
    String.raw`(?<note>\b(?:ops?[.:]\s*|(?:ops?|operator\p{L}*):?\s+)[^\s,;()[\]]+(?: +[^\s\d,;()[\]]+(?![^\s,;()[\]]))*)`,
    String.raw`[()[\]]|[\p{L}\d*?#!/]+(?:-\d+)?`,
  ].join("|"),
  "giu",
);
const IS_WORTH_READING = /[\p{L}()[\]]|[?#]\*|\?#/u;

function looksLikeStation(word, { isFirst, isAlone, previous }) {
  if ([...site.choices.modes, ...site.choices.bands].some((other) => other.toUpperCase() === word)) return false;
  if (LOCATOR.test(word) && BEFORE_LOCATOR.test(previous)) return false;
  if (LOCATOR_IN_EUROPE.test(word) && !isFirst) return false;
  if (word.startsWith("!")) return looksLikeStation(word.slice(1), { isFirst: true, isAlone: true, previous });
  if (LIKE_A_PATTERN.test(word) || word.split("/").some((part) => WHOLE_CALL.test(part))) return true;
  // A rare callsign that ends in a digit can be given on a line of its own.
  return isAlone && /^\d?[A-Z]{1,2}\d+$/.test(word) && !/^(OT|[A-R]{2}(?=\d\d$))/.test(word);
}

// `listed` are the stations that the event has already. They stay, whatever they look like.
export function pastedStations(text, listed = []) {
  const [calls, leftOut] = [new Set(), new Set()];
  /** @type {Record<string, string>} */
  const notes = {};
  const known = new Map(listed.map((call) => [call.toUpperCase(), call]));
  for (const row of text.split(/[\r\n]+/)) {
    const pieces = [...row.replace(/(?<![^\s,;])! +/g, "!").matchAll(PIECES_OF_LINE)].filter(([piece]) => IS_WORTH_READING.test(piece));
    let [depth, last, previous] = [0, "", ""];
    for (const { 0: piece, groups } of pieces) {
      const word = piece.toUpperCase().replaceAll("Ø", "0").replace(PUNCTUATION, "$1");
      const around = { isFirst: !last, isAlone: pieces.length === 1, previous };
      if (/^[([]$/.test(piece)) depth++;
      else if (/^[)\]]$/.test(piece)) depth = Math.max(depth - 1, 0);
      else if (groups.note && last) notes[last] = piece.replace(/[\s–—-]+$/, "");
      else if (!depth && known.has(piece.toUpperCase())) calls.add((last = known.get(piece.toUpperCase())));
      else if (!depth && !groups.note && !groups.address && looksLikeStation(word, around)) calls.add((last = word));
      else leftOut.add(piece);
      previous = word;
    }
  }
  return { calls: [...calls], notes, leftOut: [...leftOut] };
}
