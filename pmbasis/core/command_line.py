"""A command to suggest, written so that a POSIX shell, PowerShell and cmd.exe all read it alike."""

import re
import shlex


def command_line(*words: object) -> str:
    """Join words into a command, with quotation marks where a shell needs them."""
    return " ".join(_quoted("".join(filter(str.isprintable, str(word)))) for word in words)


def _quoted(word: str) -> str:
    """cmd.exe honours only double quotes. Within those a POSIX shell would still run $ and `, which is worse."""
    if re.fullmatch(r"[\w./:+=-]+", word):
        return word
    return shlex.quote(word) if re.search(r'[$`"!]|\\$|\\\\', word) else f'"{word}"'
