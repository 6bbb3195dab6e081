"""The `awardsite` command. Each public module of `commands` holds one subcommand, named `command`."""

import importlib
import io
import pkgutil
import sys

import click

from site_builder import commands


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
