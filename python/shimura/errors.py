"""The ways in which a command can fail. Each exception has the program's own message."""


class Error(Exception):
    """There is no result. `label` names the curve, if the failure belongs to one."""

    def __init__(self, message: str, label: str | None = None) -> None:
        super().__init__(message)
        self.label = label


class InvalidInput(Error, ValueError):
    """The input names no curve, equation, point or discriminant."""


class OutOfReach(Error):
    """The input is valid, but a hypothesis of the method fails or a stated limit is passed."""


class CheckFailed(Error):
    """A result failed a check and was withheld."""


BY_KIND: dict[str, type[Error]] = {
    "invalid-input": InvalidInput,
    "out-of-reach": OutOfReach,
    "pari": OutOfReach,
    "check-failed": CheckFailed,
}
BY_EXIT_CODE: dict[int, type[Error]] = {1: CheckFailed, 2: InvalidInput, 3: OutOfReach}
