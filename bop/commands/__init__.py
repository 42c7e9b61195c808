"""The `bop` command, from its words to its exit status."""

import os
import sys
import time
import warnings
from argparse import ArgumentParser, Namespace
from pathlib import Path

from bop.commands import console
from bop.commands.arguments import parser_of_bop, with_ids_guarded
from bop.commands.loading import load
from bop.errors import InputError, InputWarning
from bop.support import progress


def execute(words: list[str]) -> int:
    if words[:1] == ["app"]:
        flags = ArgumentParser("bop app", add_help=False, allow_abbrev=False)
        flags.add_argument("--plugin", action="append")
        flags.add_argument("--lesson")
        own, others = flags.parse_known_args(words[1:])
        try:
            _plug_in(own.plugin)
            _set_lesson(own.lesson)
        except InputError as error:
            return _fail(str(error))
        streamlit, home = load("streamlit.web.cli:main"), load("bop.catalogue.datasets:HOME")
        return streamlit(["run", str(home / "app.py"), *others], prog_name="streamlit")
    console.prepare()
    arguments = parser_of_bop().parse_args(with_ids_guarded(words))
    try:
        run(arguments)
    except InputError as error:
        return _fail(str(error))
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        return _fail(f"Cannot use {error.filename or 'a file'}: {error.strerror or error}.")
    except MemoryError:
        return _fail("There is not enough memory for this graph. Try --estimate, or --largest-component.")
    except KeyboardInterrupt:
        resumes = arguments.command == "subcommands:evaluate"
        return _fail("Interrupted." + (" Run the same command to go on from here." if resumes else ""), 130)
    return 0


def run(arguments: Namespace) -> None:
    """Run a subcommand, telling of work that takes more than a few seconds."""
    command = load(f"bop.commands.{arguments.command}")
    load("bop.commands.files:check")(arguments)
    if "plugin" in arguments:
        _plug_in(arguments.plugin)
    told = time.monotonic()

    def tell(fraction: float, text: str) -> None:
        nonlocal told
        if text and time.monotonic() - told > 3:
            told = time.monotonic()
            console.say(f"{text}: {fraction:.0%}")

    with progress.listen(tell), warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # The subcommands print them in their own form.
        command(arguments)


def _plug_in(files: list[str] | None) -> None:
    """The environment carries the files to the dashboard and to workers. They are tried before any work."""
    if files:
        os.environ["BOP_PLUGIN"] = os.pathsep.join(str(Path(file).expanduser().resolve()) for file in files)
    if os.environ.get("BOP_PLUGIN"):
        load("bop.classifiers.registry:own_methods")()


def _set_lesson(file: str | None) -> None:
    """Its links are tried before the server starts."""
    if file:
        os.environ["BOP_LESSON"] = str(Path(file).expanduser().resolve())
    if os.environ.get("BOP_LESSON"):
        load("bop.dashboard.state.lesson:read")()


def _fail(message: str, status: int = 1) -> int:
    console.say(f"bop: {message}")
    return status
