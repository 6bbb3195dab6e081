"""How well one colour can be read on another, as WCAG 2 defines it. A colour is red, green and blue from 0 to 1."""

from collections.abc import Iterable


def _luminance(colour: Iterable[float]) -> float:
    red, green, blue = (part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in colour)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast_ratio(one: Iterable[float], other: Iterable[float]) -> float:
    """From 1 for equal colours to 21 for black and white."""
    darker, lighter = sorted((_luminance(one), _luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)
