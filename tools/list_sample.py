"""Write the checksums by which `awardsite start` knows the sample site. Run it after any change to the sample.

python -m tools.list_sample
"""

from pathlib import Path

from site_builder.commands.scaffold.starting import LISTING, listing_of

if __name__ == "__main__":
    LISTING.write_bytes("".join(f"{line}\n" for line in listing_of(Path(__file__).resolve().parent.parent)).encode())
