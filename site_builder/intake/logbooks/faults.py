"""What can be wrong with a source. Only these kinds are shown: a service's own words may quote a key."""

from enum import Enum


class SourceFault(Enum):
    """Each value is a kind of problem. The names are stored in .sources.json, so they must stay."""

    BAD_LINE = "source_bad_line"
    NOT_LISTED = "source_not_listed"
    NOT_PUBLIC = "source_not_public"
    UNREACHABLE = "source_unreachable"
    BUSY = "source_busy"
    CERTIFICATE = "source_certificate"
    NOT_FOUND = "source_not_found"
    SIGN_IN = "source_sign_in"
    KEY = "source_key"
    QRZ_KEY = "source_qrz_key"
    NOT_WAVELOG = "source_not_wavelog"
    NO_EXPORT = "source_no_export"
    TOO_LARGE = "source_too_large"
    NOT_A_LOG = "source_not_a_log"
    CUT_SHORT = "source_cut_short"
    OTHER_STATION = "source_other_station"
    EMPTY = "source_empty"
    SHRUNK = "source_shrunk"

    @property
    def passes(self) -> bool:
        """Whether it tends to come and go by itself."""
        return self in (SourceFault.UNREACHABLE, SourceFault.BUSY, SourceFault.CUT_SHORT)


class SourceError(Exception):
    def __init__(self, fault: SourceFault, wait: float = 0) -> None:
        super().__init__(fault.name)
        self.fault = fault
        self.wait = wait
        """The seconds for which the service wants to be left alone."""
