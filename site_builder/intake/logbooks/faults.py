"""What can be wrong with a source. Only these fixed sentences are shown: a service's own words may quote a key."""

from enum import Enum


def _(phrase: str) -> str:
    """Marks a phrase for the catalogues. It is translated when it is sent."""
    return phrase


QRZ_CAN_DELETE = _(
    "A QRZ key can also delete the logbook's contacts, for good. This site only reads them, "
    "but keep a copy of the log, and change the key after the event."
)


class SourceFault(Enum):
    """The first sentence is the cause, and the rest is the fix."""

    BAD_LINE = _("The line cannot be read. Write it as CALL link URL, CALL wavelog URL KEY or CALL qrz KEY.")
    NOT_LISTED = _("No event lists this station. Check the callsign, or add it to the event's stations.")
    NOT_PUBLIC = _("The address does not lead to a public https address. Use a link that anyone can open.")
    UNREACHABLE = _("The service does not answer properly. It will be asked again. If this lasts, check the address.")
    BUSY = _("The service asks for fewer requests. It will be asked again later.")
    CERTIFICATE = _("The server's certificate is not valid. Ask the owner of the server to renew it.")
    NOT_FOUND = _("There is no log at this address. Check the address, or share the file again.")
    SIGN_IN = _("The link leads to a web page and not to a log. Share the file itself with anyone who has the link.")
    KEY = _("The key was refused. It may have expired. Make a new key that can read contacts.")
    QRZ_KEY = _("QRZ refused the request. Check the logbook's API key, and that the QRZ subscription is paid.")
    NOT_WAVELOG = _("Wavelog does not answer at this address. Use the address that the browser shows after signing in.")
    TOO_LARGE = _("The log is too large. Share only the days of the event.")
    NOT_A_LOG = _("The file cannot be read as a log. Share an ADIF file, or a table with headings.")
    CUT_SHORT = _("The file is damaged or not complete, so only new contacts were taken. Save it again.")
    OTHER_STATION = _("The log names another station. Check the station's callsign in the logbook.")
    EMPTY = _("The log suddenly has no contacts of the event. Check that it is still the right log.")
    SHRUNK = _(
        "Many contacts are suddenly missing, so only new contacts were taken. "
        "If they were deleted on purpose, ask the organiser to remove the station's log. It is then read again."
    )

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
