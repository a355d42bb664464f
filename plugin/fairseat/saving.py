"""Saves files whole or not at all: the text is written beside its place, and then moved there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fairseat_api import InputError
from fairseat_api.model.errors import quoted


def target(name: str, field: str) -> Path:
    """The file that someone named, checked before the work that will fill it."""
    path = Path(os.path.realpath(name))
    if name.endswith(os.sep) or (Path(name).exists() and not path.is_file()):
        raise InputError(f"{quoted(name)} is not a regular file", field)
    if not path.parent.is_dir():
        raise InputError(f"the folder for {quoted(name)} does not exist", field)
    return path


def holds(target: Path, file: str) -> bool:
    """Whether saving at `target` would replace the file, or the zip that it is in."""
    path = Path(file)
    return any(
        place.samefile(target) if place.exists() and target.exists() else place.resolve() == target
        for place in (path, *path.parents)
    )


def replace(path: Path, content: str | bytes) -> Path:
    """Save at `path`, in place of any file that is there."""
    with _drafted(path, content) as draft:
        return draft.replace(path)


def create(path: Path, text: str) -> Path:
    """Save as a new file: `name.cat`, or if that is taken `name-2.cat`, and so on."""
    with _drafted(path, text) as draft:
        free, number = path, 1
        while not _claim(free, draft):
            number += 1
            free = path.with_stem(f"{path.stem}-{number}")
        return free


def _claim(path: Path, draft: Path) -> bool:
    """Give the draft this name unless it is taken, even by a process that runs at the same time."""
    try:
        try:
            path.hardlink_to(draft)
        except OSError:  # some file systems have no hard links
            path.touch(exist_ok=False)
            draft.replace(path)
    except FileExistsError:
        return False
    return True


@contextmanager
def _drafted(path: Path, content: str | bytes) -> Iterator[Path]:
    if isinstance(content, str):
        content = content.encode(errors="backslashreplace")
    draft = path.with_name(f".fairseat-{os.urandom(8).hex()}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            yield draft
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise OSError(f"could not save {quoted(path.name)}: {error.strerror}") from error
