"""What bauer raises and warns of. Each message is written for the engineer who will read it."""

import warnings


class BauerError(Exception):
    """The base of every error that bauer raises on purpose."""


class SectionError(BauerError, ValueError):
    """The sizes or settings do not describe a section."""


class InputError(BauerError, ValueError):
    """Typed text or a file cannot be read, or can be read in more than one way."""


class OutputError(BauerError):
    """A file was not written."""


class BauerWarning(UserWarning):
    """The work was done, but with something that the user should know."""


def warn(message: str) -> None:
    warnings.warn(message, BauerWarning, stacklevel=3)
