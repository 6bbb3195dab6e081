"""Builds a preview into a temporary folder, and again after every change."""

import signal
import subprocess
import sys
import tempfile
import threading
import webbrowser
from collections.abc import Iterator
from datetime import datetime
from itertools import chain
from pathlib import Path
from urllib.parse import unquote, urlsplit

import click
import watchfiles

from site_builder.commands.preview.server import PreviewServer, PreviewState, Saver
from site_builder.config.loading import load_site
from site_builder.config.site import web_address
from site_builder.config.toml_file import read_toml
from site_builder.problems import Place, Problems, Stop
from site_builder.support.files import SOURCE_FOLDERS

USUAL_PORT = 8000
_SOURCES = ("site.toml", "cty.csv", *SOURCE_FOLDERS)


def serve(root: Path, port: int | None, now: datetime | None, open_browser: bool) -> None:
    """Serves the preview until it is interrupted."""
    root = root.resolve()
    if not (root / "site.toml").is_file():
        load_site(root, Problems())  # for its message
    with (
        tempfile.TemporaryDirectory(prefix="awardsite-preview-", ignore_cleanup_errors=True) as scratch,
        _listen(port, Path(scratch, "site"), Saver(root, now)) as server,
    ):
        # Ended from outside, it still takes its temporary folder away.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            for _ in _changes(root):
                click.echo("Building ...")
                server.state = _build(root, server, now)
                address = server.address(server.state.prefix)
                click.echo(f"The preview is at {address} (Ctrl+C stops it)")
                if open_browser:
                    webbrowser.open(address)
                    open_browser = False
        finally:
            server.shutdown()


def _listen(port: int | None, folder: Path, saver: Saver) -> PreviewServer:
    try:
        return PreviewServer(USUAL_PORT if port is None else port, folder, saver)
    except OSError as error:
        if port is None:
            return PreviewServer(0, folder, saver)
        raise Stop.at(Place("."), "port_taken", port=port, reason=error.strerror) from None


def _changes(root: Path) -> Iterator[object]:
    """Yields once at the start, and then whenever the site's files have changed."""

    def is_source(change: watchfiles.Change, name: str) -> bool:
        parts = Path(name).relative_to(root).parts if Path(name).is_relative_to(root) else ()
        return bool(parts) and parts[0] in _SOURCES and not parts[-1].startswith(".") and not name.endswith("~")

    batches = watchfiles.watch(
        root, watch_filter=is_source, rust_timeout=200, yield_on_timeout=True, ignore_permission_denied=True
    )
    # Watching begins with the first batch, so a change during the first build is not missed.
    return chain([next(batches)], filter(None, batches))


def _sub_path(root: Path) -> str | None:
    try:
        parsed = read_toml(root / "site.toml", "site.toml", Problems())
    except OSError:
        return None
    address = web_address(str(parsed[0].get("base_url"))) if parsed else None
    return address and unquote(urlsplit(address).path)


def _build(root: Path, server: PreviewServer, now: datetime | None) -> PreviewState:
    """Builds in a process of its own, so that no template is remembered and no failure ends the server."""
    prefix = _sub_path(root)
    command = [
        sys.executable,
        "-P",
        "-m",
        "site_builder",
        "build",
        "--preview",
        "-C",
        str(root),
        "-o",
        str(server.folder),
    ]
    # A faulty base_url is left in place, for the build to report.
    command += ["--base-url", server.address(prefix)] if prefix else []
    command += ["--now", now.isoformat()] if now else []
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    click.echo(done.stderr, err=True, nl=False)
    for line in done.stdout.splitlines():
        if str(server.folder) not in line:
            click.echo(line)
    errors = (done.stderr or "The build was stopped by the system or another program.") if done.returncode else ""
    return PreviewState(prefix or server.state.prefix, built=True, errors=errors)
