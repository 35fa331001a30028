"""The `hyperstokes` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from hyperstokes import __version__
from hyperstokes.errors import ConfigError, FigureError, TableError


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="hyperstokes",
        description="Set up, and look into, the figures of 'Smoothing of the higher-order Stokes phenomenon'.",
    )
    top.add_argument("--version", action="version", version=f"hyperstokes {__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    init = commands.add_parser("init", help="lay out a project in which `snakemake --cores 8` makes the figures")
    init.add_argument("directory", metavar="DIR", type=Path, help="made if need be; no file in it is overwritten")
    init.add_argument("--bare", action="store_true", help="a few files, for a problem of your own and not the paper")
    new = commands.add_parser(
        "new", help="start a figure of your own: a folder in scripts/, and a block in config.yaml"
    )
    new.add_argument("name", metavar="NAME", help="letters, digits and _")
    new.add_argument("--like", metavar="FIGURE", help="start from a copy of this figure, given by name or number")
    show = commands.add_parser("show", help="print a table's parameters, columns, worst errors and first rows")
    show.add_argument(
        "figure", metavar="FIGURE", help="a name, a number, VARIANT/NAME, claims, or the path of a table or picture"
    )
    show.add_argument("--rows", type=int, default=5, metavar="N", help="how many rows to print (default: 5)")
    show.add_argument(
        "--csv", nargs="?", const="-", metavar="FILE", help="export all rows, to FILE or to standard output"
    )
    explore = commands.add_parser("explore", help="move a figure's parameters in a browser, and see the picture follow")
    explore.add_argument("figure", metavar="FIGURE", nargs="?", help="a figure's name or number, or a problem's name")
    explore.add_argument(
        "--configfile", type=Path, metavar="FILE", help="lay this file over config.yaml, and save into it"
    )
    explore.add_argument("--port", type=int, default=0, help="on 127.0.0.1 (default: any that is free)")
    explore.add_argument("--no-browser", action="store_true", help="only print the address")
    return top


def main(arguments: Sequence[str] | None = None) -> None:
    options = parser().parse_args(arguments)
    try:
        if options.command == "init":
            from hyperstokes.cli.init import init

            init(options.directory, options.bare)
        elif options.command == "new":
            from hyperstokes.cli.new import new

            new(options.name, options.like)
        elif options.command == "explore":
            from hyperstokes.cli.explore import explore

            explore(options.figure, options.configfile, options.port, not options.no_browser)
        else:
            from hyperstokes.cli.show import show

            show(options.figure, options.rows, options.csv)
        sys.stdout.flush()
    except BrokenPipeError:  # as in `hyperstokes show 7 --csv | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ConfigError, FigureError, TableError) as error:
        sys.exit(f"hyperstokes: {error}")
    except OSError as error:
        sys.exit(f"hyperstokes: {error.filename}: {error.strerror}")
