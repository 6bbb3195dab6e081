from itertools import product

import pytest

from site_builder.radio.patterns import chooses, covers, overlap, resolved


@pytest.mark.parametrize(
    ("entries", "taken", "refused"),
    [
        ("U?#L* !UA3LZZ", "UB3LZA UA3L UA3LZZA", "UA3LZZ UA3MZZ U3LZZ UAALZZ"),
        ("*/P", "SP5ZZA/P DL/SP5ZZA/P", "SP5ZZA SP5ZZA/PM"),
        ("ZS-###", "ZS-007", "ZS-0071 ZS-07 ZS.007 ZS-A07"),
        ("!SP*", "DL1ZZB", "SP5ZZA"),
        ("SP* SQ* !S?9*", "SP5ZZA SQ5ZZA", "SP9ZZA SQ9ZZA SO5ZZA"),
    ],
)
def test_a_list_takes_in_the_same_before_and_after_it_is_resolved(entries, taken, refused):
    for text in f"{taken} {refused}".split():
        by_one_entry = any(covers(entry, text) for entry in resolved(entries.split()))
        assert chooses(entries.split(), text) == by_one_entry == (text in taken.split()), text


def test_having_no_value_fits_only_a_list_that_leaves_out():
    assert [chooses([entry], "") for entry in ("*", "ZS-001", "!ZS-001")] == [False, False, True]


def test_patterns_are_compared_as_the_texts_that_fit_them():
    shapes = ["".join(signs) for length in (1, 2, 3) for signs in product("A1?#*", repeat=length)]
    texts = ["".join(signs) for length in range(1, 5) for signs in product("AB12", repeat=length)]
    fitting = {shape: {text for text in texts if covers(shape, text)} for shape in shapes}
    for one, other in product(shapes, repeat=2):
        assert overlap(one, other) == bool(fitting[one] & fitting[other]), (one, other)
        assert not covers(one, other) or fitting[one] >= fitting[other], (one, other)
