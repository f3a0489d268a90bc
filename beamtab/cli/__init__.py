"""The `beamtab` command. Each subcommand parses, calls and prints."""

import os
import sys
from importlib import import_module

import click
import numpy as np

import beamtab
from beamtab.cli.common import ARGUMENTS, BAD_INPUT, DIFFERS, tell
from beamtab.model.errors import Breakdown, InputError

#: By purpose: each command and its module, which is imported only when it is run.
GROUPS = {
    "Frequencies and modes": {"solve": "solve", "study": "studies"},
    "The papers, and checking by hand": {
        "table": "papers",
        "compare": "papers",
        "explain": "checks",
        "check": "checks",
        "station-numbers": "papers",
        "analyzer": "papers",
    },
    "What moves a frequency": {
        "sweep": "studies",
        "critical": "studies",
        "sensitivity": "tuning",
        "tune": "tuning",
    },
    "Response to loads": {"static": "response", "transient": "response", "harmonic": "response"},
    "Files": {
        "examples": "examples",
        "schema": "examples",
        "import": "importing",
        "elastodyn": "decks",
    },
}
COMMANDS = {name: module for group in GROUPS.values() for name, module in group.items()}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in COMMANDS:
            return None
        module = import_module(f"beamtab.cli.{COMMANDS[name]}")
        function = "import_" if name == "import" else name.replace("-", "_")
        command: click.Command = getattr(module, function)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for purpose, names in GROUPS.items():
            commands = {name: self.get_command(ctx, name) for name in names}
            with formatter.section(purpose):
                formatter.write_dl(
                    [(n.ljust(width), c.get_short_help_str(80)) for n, c in commands.items() if c]
                )

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[ARGUMENTS] = list(args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise"):
                return super().invoke(ctx)
        except (ArithmeticError, np.linalg.LinAlgError, MemoryError) as error:
            tell(str(Breakdown.of(error)))
            ctx.exit(DIFFERS)
        except InputError as error:
            tell(str(error))
            ctx.exit(BAD_INPUT)
        except BrokenPipeError:
            # The reader has all that it wants. Python would flush, and fail again, on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(beamtab.__version__, prog_name="beamtab")
def main() -> None:
    """Vibration of nonuniform beams, in tables that can be checked by hand.

    Start with: beamtab solve example-1
    """
