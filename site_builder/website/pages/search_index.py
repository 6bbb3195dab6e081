"""What the search box loads, and the lists of callsigns that replace it when scripts are off."""

import json
from collections.abc import Iterator

from site_builder.website.pages.event.overview import Overview
from site_builder.website.pages.templating import PageSpec

CALLSIGNS_A_SHARD = 2000
CALLSIGNS_A_LIST = 1000


def _shard_of(pair: str, shards: int) -> int:
    """The theme's search script does the same sum."""
    return (ord(pair[0]) * 37 + ord(pair[-1])) % shards


def index_files(callsigns: list[str]) -> Iterator[tuple[str, str]]:
    """Scripts rather than JSON, since a page in a local folder may load nothing else.

    A callsign is filed under its first two characters, for suggestions, and under its last two:
    a single slip leaves one of the pairs whole, so two small files hold every near miss.
    """
    shards: list[list[str]] = [[] for _ in range(len(callsigns) // CALLSIGNS_A_SHARD + 1)]
    for callsign in callsigns:
        bare = callsign.replace("-", "")
        for number in {_shard_of(bare[:2], len(shards)), _shard_of(bare[-2:], len(shards))}:
            shards[number].append(callsign)
    yield "search/index.js", f"awardsite.loaded.index={len(shards)};\n"
    for number, shard in enumerate(shards):
        yield f"search/{number}.js", f"awardsite.loaded[{number}]={json.dumps(' '.join(shard))};\n"


def search_pages(callsigns: list[str], overviews: list[Overview]) -> Iterator[PageSpec]:
    chunks = [callsigns[start : start + CALLSIGNS_A_LIST] for start in range(0, len(callsigns), CALLSIGNS_A_LIST)]
    lists = [(f"callsigns/{number}.html", chunk[0], chunk[-1]) for number, chunk in enumerate(chunks, 1)]
    yield PageSpec("search.html", "search.html", {"overviews": overviews, "lists": lists}, listed=False)
    for (path, _, _), chunk in zip(lists, chunks, strict=True):
        yield PageSpec(
            "callsigns.html", path, {"callsigns": chunk, "pages": [path for path, _, _ in lists]}, listed=False
        )


search_sheets = search_pages  # its name in the first release
