// A diploma on artwork, drawn as the PDF will be. All lengths are in millimetres.
// tests/website/manage/test_designer.py measures both, so the numbers here cannot drift from those in diplomas/.
import { _, el, fileUrl, firstLanguage, inEveryLanguage, isTable, periodText, site, svg, textIn } from "./basics.js";

const POINT = 25.4 / 72;
const [A4_SHORT, A4_LONG, NEARLY, EDGE, LEADING] = [210, 297, 0.015, 6, 1.18];
const SHARE = { left: 0, centre: 0.5, center: 0.5, right: 1 };
export const COARSE_DPI = 150;

for (const [name, path] of Object.entries(site.fonts)) {
  document.fonts.add(new FontFace(`diploma-${name}`, `url("${fileUrl(path)}")`));
}

// A picture is fitted into A4, turned its way, and stretched if it nearly fills it.
/** @param {Partial<Backdrop>} backdrop */
export function pageOf({ pixels, millimetres }) {
  if (millimetres) return millimetres;
  const paper = pixels[0] >= pixels[1] ? [A4_LONG, A4_SHORT] : [A4_SHORT, A4_LONG];
  const scale = Math.min(paper[0] / pixels[0], paper[1] / pixels[1]);
  const fitted = pixels.map((length) => length * scale);
  return fitted[0] * fitted[1] >= paper[0] * paper[1] * (1 - NEARLY) ? paper : fitted;
}

export const dotsPerInch = (backdrop) =>
  backdrop.pixels ? Math.round((backdrop.pixels[0] / pageOf(backdrop)[0]) * 25.4) : Infinity;
export const usualSize = (name) => ({ callsign: 60, name: 24, qr: 24 })[name] ?? 18;
export const shareOf = (spot) => SHARE[spot.align?.toLowerCase()] ?? 0.5;

export function imageOf(backdrop) {
  return (backdrop.image ??= Object.assign(new Image(), { src: fileUrl(backdrop.path) }));
}

// Dark on light artwork, and white on dark.
export function legibleColour(backdrop, { x, y }) {
  const [image, [width, height]] = [imageOf(backdrop), pageOf(backdrop)];
  try {
    const canvas = el("canvas", { width: 24, height: 24 }).getContext("2d");
    canvas.fillStyle = "#fff";
    canvas.fillRect(0, 0, 24, 24);
    canvas.imageSmoothingQuality = "high";
    canvas.drawImage(image, 0, 0, 24, 24);
    const [red, green, blue] = canvas.getImageData(
      Math.min((x / width) * 24, 23),
      Math.min((y / height) * 24, 23),
      1,
      1,
    ).data;
    return 0.3 * red + 0.6 * green + 0.1 * blue < 125 ? "#ffffff" : "#17222d";
  } catch {
    return "#17222d"; // a page that is opened from a folder may not read its pictures
  }
}

function diplomaLanguages(rules) {
  const others = site.languages.slice(1).map(({ code }) => code);
  return (
    rules.diplomas?.languages ?? [firstLanguage, others.find((code) => /^en\b/.test(code)) ?? others[0]].filter(Boolean)
  );
}

// Each language's wording stands on a line of its own, but one sentence for all is in the first.
export function linesOf(name, spot, rules, award, sample) {
  const codes = diplomaLanguages(rules);
  const day = [rules.diplomas?.from, rules.end, site.today].find((moment) => moment?.length >= 10).slice(0, 10);
  const points = Number(isTable(award.points) ? Math.max(...Object.values(award.points)) : award.points) || 100;
  const endorsed = codes.map((code) => `${textIn(inEveryLanguage("Endorsement"), code)}: 40m, CW`);
  const versions = codes.map((code) => {
    const values = {
      callsign: sample,
      number: "000",
      points: points.toLocaleString(codes[0]),
      contacts: "10",
      rank: "1",
      place: "1",
      endorsements: [...new Set(endorsed)].join(" · "),
      name: _("Holder's name"),
      date: codes.length > 1 ? day : periodText([day, day]),
      award: textIn(award.title, code),
      event: textIn(rules.title, code),
    };
    return (textIn(spot.text, code) || `{${name}}`).replace(
      /\{\s*(\w+)\s*\}/g,
      (whole, key) => values[key.toLowerCase()] ?? whole,
    );
  });
  const isOne = typeof spot.text === "string" && !/^\{\s*\w+\s*\}$/.test(spot.text);
  return [...new Set(isOne ? versions.slice(0, 1) : versions)].join("\n").split("\n");
}

export function textShape(name, spot, lines, ink) {
  const hasCall = name === "callsign" || /\{\s*callsign\s*\}/i.test(textIn(spot.text));
  const given = spot.font?.toLowerCase();
  const font = given in site.fonts ? given : site.usualFonts[hasCall ? "callsign" : "heading"];
  const size = (spot.size ?? usualSize(name)) * POINT;
  const attributes = {
    x: spot.x,
    fill: ink,
    "font-size": size,
    "font-family": `diploma-${font}, serif`,
    class: hasCall && "figures-for-capitals",
    "text-anchor": { 0: "start", 0.5: "middle", 1: "end" }[shareOf(spot)],
  };
  return lines.map((text, index) => svg("text", { ...attributes, y: spot.y + index * size * LEADING }, text));
}

// Text that is too long for its width, or for the page, gets smaller.
export function shrinkToFit(text, spot, pageWidth) {
  const [share, left, right] = [shareOf(spot), spot.x, pageWidth - spot.x];
  const room = share === 0.5 ? 2 * Math.min(left, right) : share ? left : right;
  const width = Math.min(spot.width ?? Infinity, Math.max(room - EDGE * (share === 0.5 ? 2 : 1), room * 0.8, 1));
  const natural = text.getComputedTextLength();
  if (natural > width) text.setAttribute("font-size", (text.getAttribute("font-size") * width) / natural);
}

// Only a likeness: each holder's code is different.
export function qrShape(spot, ink) {
  const side = spot.size ?? usualSize("qr");
  const corner = (x, y) => `M${x} ${y}h7v7h-7zm1 1v5h5v-5zm1 1h3v3h-3z`;
  let path = corner(4, 4) + corner(26, 4) + corner(4, 26);
  for (let cell = 0; cell < 29 * 29; cell++) {
    const [x, y] = [cell % 29, Math.floor(cell / 29)];
    const inCorner = (x < 8 && (y < 8 || y > 20)) || (x > 20 && y < 8);
    if (!inCorner && (cell * cell * 31 + y * 17) % 23 < 11) path += `M${x + 4} ${y + 4}h1v1h-1z`;
  }
  const transform = `translate(${spot.x - shareOf(spot) * side} ${spot.y}) scale(${side / 37})`;
  return svg(
    "g",
    { transform },
    svg("rect", { width: 37, height: 37, fill: "#fff" }),
    svg("path", { d: path, fill: ink }),
  );
}
