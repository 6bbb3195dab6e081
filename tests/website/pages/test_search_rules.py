import re

from site_builder.website.pages import search_index
from tests.radio.signed_calls import HOME_CALLS


def test_the_search_finds_the_call_that_scoring_makes_of_what_was_signed(visitor, address, monkeypatch):
    monkeypatch.setattr(search_index, "CALLSIGNS_A_SHARD", 2)
    index, asked = dict(search_index.index_files(sorted(set(HOME_CALLS.values())))), []

    def serve(route):
        asked.append(re.search(r"search/\w+\.js", route.request.url)[0])
        route.fulfill(body=index[asked[-1]], content_type="text/javascript")

    tab = visitor()
    tab.route("**/search/*.js*", serve)
    tab.goto(address + "en/index.html")
    find = "typed => Promise.all(typed.map((each) => awardsite.callsigns.find(each)))"
    assert tab.evaluate(find, ["VP2E/K1Z"]) == ["K1Z"]
    assert len(asked) == 2
    assert dict(zip(HOME_CALLS, tab.evaluate(find, list(HOME_CALLS)), strict=True)) == HOME_CALLS
    assert tab.evaluate(find, ["VP2E/K9Z", "vp2e k1z", "WZ8Z-C6A"]) == [None, "K1Z", "WZ8Z"]
