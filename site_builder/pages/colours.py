"""An event's colour, made fit to stand behind white text."""

from site_builder.contrast import contrast_ratio

# Enough for the slightly dimmed white of secondary text too.
CONTRAST = 7


def deepened(colour: str) -> str:
    channels = [byte / 255 for byte in bytes.fromhex(colour[1:])]
    while contrast_ratio(channels, (1, 1, 1)) < CONTRAST:
        channels = [channel * 0.97 for channel in channels]
    return "#" + bytes(round(channel * 255) for channel in channels).hex()
