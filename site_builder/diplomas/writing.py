"""The jobs that write diploma files. They stand apart so that a worker need not import the designing."""

from site_builder.diplomas.drawing.outlines import letters_file
from site_builder.diplomas.drawing.raster import BLANK_PIXELS, page_picture
from site_builder.diplomas.drawing.stamping import Base, StampContent
from site_builder.output.folder import Folder


def write_shared(files: dict[str, bytes], folder: Folder) -> None:
    for path, data in files.items():
        folder.write(path, data)


def write_blank_picture(path: str, base: Base, folder: Folder) -> None:
    folder.write(path, page_picture(base.pdf(b""), BLANK_PIXELS)[0])


def write_letters(path: str, font: bytes, folder: Folder) -> None:
    folder.write(path, letters_file(font))


def write_copies(base: Base, with_base: bool, copies: dict[str, StampContent], folder: Folder) -> None:
    for path, content in copies.items():
        stamp = base.stamp(content)
        folder.write(path, base.pdf(stamp) if with_base else stamp)
