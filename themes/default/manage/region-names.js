// What the forms call a region that is being edited.
import { _, listOf, reader, site, textIn } from "./basics.js";

// The pairs of a key and a name that the last build gave, for an event or else the site.
export const savedRegions = (event) =>
  event?.regions?.[reader.code] ?? site.regions.map((key) => [key, reader.regions[key] ?? key]);

export function nameOfRegion(key, region, saved) {
  const places = [
    ...listOf(region.dxcc).map((dxcc) => new Map(reader.countries).get(dxcc)),
    ...listOf(region.continents).map((code) => new Map(reader.continents).get(code)),
  ];
  return textIn(region.title) || new Map(saved).get(key) || places.join(", ") || _("Region");
}
