"""Where the site sends activators to upload a log."""

from urllib.parse import urlencode, urlsplit

from site_builder.config.event import Event
from site_builder.config.site import Site

FORM = "upload-log.yml"
# The owner in the address that `init` writes until it is told the real one.
PLACEHOLDER_OWNER = "example"


def repository_of(site: Site) -> str | None:
    """The site's repository: as site.toml names it, or as its address on GitHub Pages implies."""
    if site.settings.uploads.repository:
        return site.settings.uploads.repository
    address = urlsplit(site.settings.base_url)
    owner, _, domain = (address.hostname or "").partition(".")
    has_form = (site.root / ".github/ISSUE_TEMPLATE" / FORM).is_file()
    if domain != "github.io" or owner == PLACEHOLDER_OWNER or not has_form:
        return None
    return f"{owner}/{address.path.split('/')[1] or address.hostname}"


def upload_url(site: Site, event: Event) -> str | None:
    """The address of the issue form with the event filled in, or None if the site has no form."""
    repository = repository_of(site)
    if not repository or not site.settings.uploads.form:
        return None
    return f"https://github.com/{repository}/issues/new?{urlencode({'template': FORM, 'event': event.id})}"
