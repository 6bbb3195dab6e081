// Sets a holder's name into their diploma, as one more incremental update of the PDF. The name never leaves the page.
// Its letters become a Type 3 font of their outlines, so no published PDF has to carry an alphabet.
/* global awardsite */
const FONT = "Name";
// In thousandths of the letters' size.
const SMALL_LETTERS_END = 560;
const ACCENT_GAP = 50;

const short = (...values) => values.map((value) => Number(value.toFixed(3))).join(" ");
const hex = (value, digits) => value.toString(16).padStart(digits, "0");
const numbersIn = (path) => (path.match(/-?\d+/g) || []).map(Number);
const axis = (path, which) => numbersIn(path).filter((_, index) => index % 2 === which);
const moved = (path, x, y) => path.replace(/(-?\d+) (-?\d+)/g, (_, across, up) => `${Math.round(+across + x)} ${Math.round(+up + y)}`);

// As it will be printed: composed, on one line, and without the invisible characters of pasted text.
const tidy = (typed) =>
  typed.replace(/\s+/g, " ").replace(/[\p{Cc}\p{Cf}\p{Variation_Selector}]/gu, "").normalize("NFC").replace(/ +/g, " ").trim();

const fetched = {};
function alphabet(path) {
  fetched[path] ??= awardsite.files.fetch(path).then((response) => response.json());
  fetched[path].catch(() => delete fetched[path]);
  return fetched[path];
}

// The first font that has every letter, or else the last with those that it lacks.
async function alphabetFor(text, paths) {
  let found;
  for (const path of paths) {
    const { letters, kerning } = await alphabet(path);
    found = { letters, kerning, lacking: [...new Set(text)].filter((character) => !letters[character]) };
    if (!found.lacking.length) break;
  }
  return found;
}

// A letter with the accents that Unicode has no single character for, each centred over or under it.
function glyphOf([letter, ...accents], letters) {
  let [width, path] = letters[letter];
  for (const [, accent] of accents.map((one) => letters[one])) {
    const [across, bottom, top] = [axis(accent, 0), Math.min(...axis(accent, 1)), Math.max(...axis(path, 1))];
    const rise = bottom > 0 && top > SMALL_LETTERS_END ? top + ACCENT_GAP - bottom : 0;
    path += moved(accent, (width - Math.min(...across) - Math.max(...across)) / 2, rise);
  }
  return [width, path];
}

// An accented letter is kerned like the plain one, except a small one that would slip under a capital.
function kerned(left, right, kerning) {
  const [first, second] = [left, right].map((letter) => letter.normalize("NFD")[0]);
  return second !== right && /\p{Lu}\p{Ll}/u.test(first + second) ? 0 : (kerning[first + second] ?? 0);
}

// Gives nothing without a name, and only `lacking` for one that cannot be printed.
async function set(typed, { blank, stamp }) {
  const text = tidy(typed);
  if (!text) return undefined;
  const spot = blank.name;
  const { letters, kerning, lacking } = await alphabetFor(text, spot.letters);
  if (lacking.length) return { lacking };
  const line = text.match(/.\p{M}*/gu);
  // Readers take code 32 for a space, whatever it draws.
  const codes = new Map([...new Set(line)].map((letter, index) => [letter, hex(33 + index, 2)]));
  const glyphs = Object.fromEntries([...codes].map(([letter, code]) => [code, glyphOf(letter, letters)]));
  const gaps = line.map((letter, index) => (index ? kerned(line[index - 1], letter, kerning) : 0));
  const length = line.reduce((sum, letter, index) => sum + glyphs[codes.get(letter)][0] + gaps[index], 0) / 1000;
  const size = Math.min(spot.size, spot.width / length);
  const shown = line.map((letter, index) => `${-gaps[index] || ""}<${codes.get(letter)}>`).join("");
  const start = short(spot.x - spot.align * length * size, spot.y);
  const drawn = `BT/${FONT} ${short(size)} Tf ${spot.colour} rg ${start} Td[${shown}]TJ ET\n`;
  const withName = (callsign) => (spot.callsign ? `q ${short(...spot.callsign)} cm ${callsign}Q\n` : callsign) + drawn;
  return { text, codes, fonts: { [FONT]: glyphs }, drawing: stamp.drawing.replace(/^(.*\n)?/, withName) };
}

// PDF has no quadratic curves.
function operatorsOf(path) {
  let at;
  return path.replace(/([MLQCZ])([^MLQCZ]*)/g, (_, command, rest) => {
    let points = numbersIn(rest);
    if (command === "Q") {
      const [control, end] = [points.slice(0, 2), points.slice(2)];
      points = [...[at, end].flatMap((from) => from.map((value, index) => (value + 2 * control[index]) / 3)), ...end];
    }
    at = points.slice(-2);
    return `${short(...points)} ${{ M: "m", L: "l", Q: "c", C: "c", Z: "h" }[command]}\n`;
  });
}

const stream = (content) => `<</Length ${content.length}>>stream\n${content}\nendstream`;

// Lets the name be selected, searched for and read aloud.
function toUnicode(codes) {
  const utf16 = (letter) => letter.split("").map((unit) => hex(unit.charCodeAt(0), 4)).join("");
  return `/CIDInit/ProcSet findresource begin 12 dict begin begincmap/CMapName/${FONT} def/CMapType 2 def
    1 begincodespacerange <00> <ff> endcodespacerange
    ${codes.size} beginbfchar ${[...codes].map(([letter, code]) => `<${code}> <${utf16(letter)}>`).join("\n")} endbfchar
    endcmap CMapName currentdict/CMap defineresource pop end end`;
}

function objectsOf(name, blank) {
  const { drawing, resources, next: font } = blank.objects;
  const glyphs = [...name.codes.values()].map((code) => name.fonts[FONT][code]);
  const each = (write) => glyphs.map(write).join(" ");
  // With d0 and its own colour a glyph is drawn as a path, and not from a coarse cached picture.
  const procedure = ([width, path]) => stream(`${width} 0 d0 ${blank.name.colour} rg\n${path && `${operatorsOf(path)}f`}`);
  return [
    [resources, blank.resources.replace("/Font<<", `/Font<</${FONT} ${font} 0 R`)],
    [drawing, stream(name.drawing)],
    [font, `<</Type/Font/Subtype/Type3/FontBBox[-200 -300 1200 1000]/FontMatrix[.001 0 0 .001 0 0]/Resources<<>>
      /FirstChar 33/LastChar ${32 + glyphs.length}/Widths[${each(([width]) => width)}]/ToUnicode ${font + 1} 0 R
      /Encoding<</Differences[33 ${each((_, index) => `/g${index}`)}]>>
      /CharProcs<<${each((_, index) => `/g${index} ${font + 2 + index} 0 R`)}>>>>`],
    [font + 1, stream(toUnicode(name.codes))],
    ...glyphs.map((glyph, index) => [font + 2 + index, procedure(glyph)]),
  ];
}

// What follows the published bytes. It is all ASCII, so its length is its size.
function update(name, { blank, stamp }) {
  const objects = objectsOf(name, blank);
  let [written, table] = ["", "0 1\n0000000000 65535 f \n"];
  for (const [number, body] of objects) {
    table += `${number} 1\n${String(stamp.end + written.length).padStart(10, "0")} 00000 n \n`;
    written += `${number} 0 obj\n${body}\nendobj\n`;
  }
  const trailer = `/Size ${objects.at(-1)[0] + 1}${blank.trailer.replace(/\/Prev \d+/, `/Prev ${stamp.tableAt}`)}`;
  return `${written}xref\n${table}trailer\n<<${trailer}>>\nstartxref\n${stamp.end + written.length}\n%%EOF\n`;
}

export { set, update };
