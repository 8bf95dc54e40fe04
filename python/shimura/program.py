"""Running the program as a child process.

Sage has libpari loaded already, and its global state cannot be shared. A child can also be stopped at any moment.
No shell is involved, and each value is passed as one argument that cannot be taken for an option.
"""

import contextlib
import importlib.metadata
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .errors import BY_EXIT_CODE, BY_KIND, Error, InvalidInput

Json = dict[str, Any]


def path() -> str:
    """The program that `SHIMURA` names, or else the one that came with this package, or the one on the PATH."""
    if named := os.environ.get("SHIMURA"):
        return named
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        for file in importlib.metadata.files("shimura") or []:
            if file.name == "shimura" and os.access(installed := str(file.locate()), os.X_OK):
                return installed
    return shutil.which("shimura") or "shimura"


@dataclass(frozen=True)
class Call:
    """A command with its arguments. An option that is None or False is left out."""

    command: str
    arguments: Sequence[str] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    standard_input: str = ""

    def _words(self, format: str | None) -> list[str]:
        words = [path(), self.command]
        for name, value in {**self.options, "format": format}.items():
            if value is not None and value is not False:
                words.append("--" + name.replace("_", "-") + ("" if value is True else f"={value}"))
        words += ["--", *self.arguments]
        if any("\0" in word for word in words):
            raise InvalidInput("an argument holds a null character")
        return words

    def lines(self, format: str | None) -> Generator[str, None, None]:
        """The output as it arrives. The child ends when this is closed, dropped or interrupted."""
        words = self._words(format)
        with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as messages:
            given.write(self.standard_input.encode(errors="replace"))
            given.seek(0)
            try:
                child = subprocess.Popen(words, stdin=given, stdout=subprocess.PIPE, stderr=messages, encoding="utf-8")
            except OSError as cause:
                raise Error(f"cannot start {words[0]}: {cause.strerror}; set SHIMURA to the program") from None
            with child:
                has_output = False
                try:
                    for line in child.stdout or ():
                        has_output = True
                        yield line
                except BaseException:
                    child.kill()
                    raise
            messages.seek(0)
            message = messages.read().decode(errors="replace").strip()
        # Codes 1 to 3 beside some output are told by the output itself, as for a wrong equation.
        if child.returncode != 0 and not (has_output and child.returncode in BY_EXIT_CODE):
            told = message.split("\n\n")[0].removeprefix("shimura: ").removeprefix("error: ")
            raise BY_EXIT_CODE.get(child.returncode, Error)(told or f"the program ended with {child.returncode}")

    def text(self, format: str | None) -> str:
        """The whole output."""
        return "".join(self.lines(format)).rstrip("\n")

    def records(self) -> Iterator[Json | Error]:
        """The JSON records, with an exception in the place of each that is a failure."""
        with contextlib.closing(self.lines("json")) as lines:
            for line in lines:
                record: Json = json.loads(line)
                if error := record.get("error"):
                    yield BY_KIND.get(error["kind"], Error)(error["message"], record["label"] or None)
                else:
                    yield record
