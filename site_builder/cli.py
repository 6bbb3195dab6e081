"""The `awardsite` command. Each public module of `commands` holds one subcommand, named `command`."""

import atexit
import gc
import importlib
import io
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from site_builder import commands

# The commands that do little else than build the site, and then end.
_BUILDING = {"build", "check", "change", "github build", "github check", "github change", "github publish"}


@contextmanager
def gc_paused() -> Iterator[None]:
    """Stops Python's search for cycles. A build makes a great many objects and few cycles, so it only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    # Nor need Python search them as it ends.
    atexit.unregister(gc.freeze)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Commands(click.Group):
    """Imports a subcommand only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        modules = pkgutil.iter_modules(commands.__path__)
        return sorted(module.name.replace("_", "-") for module in modules if module.name[0] != "_" and not module.ispkg)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        found: click.Command = importlib.import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}").command
        return found

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if _BUILDING & {args[0], " ".join(args[:2])}:
            ctx.with_resource(gc_paused())
        return super().resolve_command(ctx, args)


@click.group("awardsite", cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="awardsite")
def main() -> None:
    """Turn the logs of an amateur-radio award event into a results site with diplomas.

    \b
    Example:
      awardsite build -C my-club
    """
    for stream in (sys.stdout, sys.stderr):
        # On Windows a redirected stream would otherwise use a code page that lacks most letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
