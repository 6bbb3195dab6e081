// What the forms call a region that is being edited.
import { _, listOf, reader, textIn } from "./basics.js";

// `saved` are the pairs of a key and a name that the last build gave.
export function nameOfRegion(key, region, saved) {
  const places = [
    ...listOf(region.dxcc).map((dxcc) => new Map(reader.countries).get(dxcc)),
    ...listOf(region.continents).map((code) => new Map(reader.continents).get(code)),
  ];
  return textIn(region.title) || new Map(saved).get(key) || places.join(", ") || _("Region");
}
