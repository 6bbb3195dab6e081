"""Draws the theme's map from Natural Earth's outlines, as the npm package world-atlas 2.0.2 carries them.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python -m tools.world_map package/countries-110m.json
"""

import json
import sys
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from site_builder.config.theme import BUILT_IN
from site_builder.website.pages.event.statistics import HEIGHT, WIDTH, project

Point = tuple[float, float]


def decoded_arcs(topology: dict[str, Any]) -> list[list[Point]]:
    (x_scale, y_scale), (x_shift, y_shift) = topology["transform"]["scale"], topology["transform"]["translate"]
    return [
        [
            (x * x_scale + x_shift, y * y_scale + y_shift)
            for x, y in accumulate(arc, lambda a, b: (a[0] + b[0], a[1] + b[1]))
        ]
        for arc in topology["arcs"]
    ]


def outline(ring: list[int], arcs: list[list[Point]]) -> str:
    points = [point for index in ring for point in (arcs[index] if index >= 0 else arcs[~index][::-1])]
    # Asia and Fiji cross the date line, and are drawn on past the map's right edge.
    crosses = any(abs(a[0] - b[0]) > 180 for a, b in pairwise(points))
    drawn = [project(longitude + 360 * (crosses and longitude < -160), latitude) for longitude, latitude in points]
    steps = " ".join(f"{x - a} {y - b}" for (a, b), (x, y) in pairwise(drawn) if (a, b) != (x, y))
    return f"M{drawn[0][0]} {drawn[0][1]}l{steps.replace(' -', '-')}z" if steps else ""


def main(source: Path) -> None:
    topology = json.loads(source.read_text("utf-8"))
    arcs = decoded_arcs(topology)
    # Coasts only: where borders run is not for an award site to say.
    polygons = [polygon for land in topology["objects"]["land"]["geometries"] for polygon in land["arcs"]]
    south_of_map = [polygon for polygon in polygons if all(arcs[max(i, ~i)][0][1] < -60 for i in polygon[0])]
    path = "".join(outline(ring, arcs) for polygon in polygons if polygon not in south_of_map for ring in polygon)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">'
        f'<path fill="#8494a5" fill-opacity=".35" fill-rule="evenodd" d="{path}"/></svg>\n'
    )
    (BUILT_IN / "static/world.svg").write_bytes(svg.encode())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
