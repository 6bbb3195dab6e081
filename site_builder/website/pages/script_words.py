"""The phrases that only scripts show. They lie in a file for each language, so that no page need carry them."""

import json
from collections.abc import Iterator

from site_builder.config.languages import Language


def word_files(languages: list[Language]) -> Iterator[tuple[str, str]]:
    """Writes scripts rather than JSON, since a page in a local folder may load nothing else."""
    for language in languages:
        words = {
            "newer": language.gettext("Show the newer results"),
            "inApp": language.gettext(
                "This app cannot save the files that this page makes. Open the page in your usual browser: "
                "choose that in the app's menu, or copy this address."
            ),
            "oldBrowser": language.gettext(
                "This browser is too old to open earlier events. Update it (an iPhone needs iOS 16.4), "
                "or open this page on another phone or computer."
            ),
            "incomplete": language.gettext(
                "Some of these contacts lack the time, the band, the exact mode or the satellite's name. "
                "A logbook may refuse them until you add that."
            ),
        }
        yield f"assets/words/{language.code}.js", f"awardsite.loaded.words={json.dumps(words)};\n"
