"""Find each student's notebooks in a folder or zip, without changing anything."""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path, PurePosixPath

from .assignment import GradingError, names

LARGEST_FILE = 50_000_000

_CANVAS = re.compile(r"(?P<name>[^_]+)_(?:late_)?(?P<number>\d+)_\d+_.", re.IGNORECASE)
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_")
_COPY_SUFFIX = re.compile(r"( ?\(\d+\)|[ _-]+copy ?\d*)+$", re.IGNORECASE)
_NOTEBOOK = re.compile(r"\.ipynb(\.(txt|json))?$", re.IGNORECASE)
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError)


@dataclass(frozen=True)
class File:
    path: PurePosixPath
    content: bytes = b""
    modified: tuple[int, ...] = ()
    problem: str = ""


@dataclass
class Submission:
    """``student`` names the gradebook's row; ``identifier`` determines the data."""

    student: str
    identifier: str
    files: list[File] = field(default_factory=list)


def collect(source: Path) -> list[Submission]:
    if source.is_dir():
        files = list(_folder_files(source))
    elif zipfile.is_zipfile(source):
        with zipfile.ZipFile(source) as archive:
            files = list(_zip_files(archive, PurePosixPath()))
    else:
        raise GradingError(f"{source} is neither a folder nor a readable zip file.")
    if not files:
        raise GradingError(f"There are no submissions in {source}.")

    wrappers = _wrapping_folders([file.path.parts for file in files])
    submissions: dict[str, Submission] = {}
    for file in files:
        student, identifier = _owner(file.path.parts[wrappers:])
        submission = Submission(student, identifier)
        submissions.setdefault(student.casefold(), submission).files.append(file)
    return [submissions[key] for key in sorted(submissions)]


def _is_clutter(path: PurePosixPath) -> bool:
    return any(
        part.startswith(".") or part in ("__MACOSX", "Thumbs.db", "desktop.ini")
        for part in path.parts
    )


def _folder_files(folder: Path) -> Iterator[File]:
    for path in sorted(folder.rglob("*")):
        name = PurePosixPath(path.relative_to(folder).as_posix())
        if _is_clutter(name):
            continue
        try:
            if not path.is_dir():
                modified = datetime.fromtimestamp(path.stat().st_mtime).timetuple()[:6]
                with path.open("rb") as stream:
                    yield from _open(name, stream, modified)
            elif all(child.name.startswith(".") for child in path.iterdir()):
                yield File(name / "(empty)", problem="the folder is empty")
        except OSError as error:
            yield File(name, problem=f"unreadable ({error.strerror})")


def _zip_files(archive: zipfile.ZipFile, parent: PurePosixPath) -> Iterator[File]:
    """Members are read into memory, so no name in a zip is ever used as a path."""
    for member in sorted(archive.infolist(), key=lambda member: member.filename):
        name = parent / _member_name(member).replace("\\", "/").lstrip("/")
        if member.is_dir() or _is_clutter(name):
            continue
        try:
            with archive.open(member) as stream:
                yield from _open(name, stream, member.date_time)  # type: ignore[arg-type]
        except _ZIP_ERRORS:
            yield File(name, problem="damaged or locked inside the zip")


def _member_name(member: zipfile.ZipInfo) -> str:
    """Many zip tools write UTF-8 names without saying so."""
    try:
        return member.filename.encode("cp437").decode("utf-8")
    except UnicodeError:
        return member.filename


def _open(
    name: PurePosixPath, stream: io.BufferedIOBase, modified: tuple[int, ...]
) -> Iterator[File]:
    is_zip = name.suffix.lower() == ".zip" and ".zip/" not in str(name).lower()
    if not (is_zip or _NOTEBOOK.search(name.name)):
        yield File(name, problem="not a notebook")
    elif len(content := stream.read(LARGEST_FILE + 1)) > LARGEST_FILE:
        yield File(name, problem=f"over {LARGEST_FILE // 10**6} MB")
    elif not is_zip:
        yield File(name, content, modified)
    elif not zipfile.is_zipfile(io.BytesIO(content)):
        yield File(name, problem="a damaged zip")
    else:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            yield from list(_zip_files(archive, name)) or [File(name, problem="empty")]


def _course_system_match(name: str) -> re.Match[str] | None:
    return _MOODLE.match(name) or _CANVAS.match(name)


def _wrapping_folders(paths: list[tuple[str, ...]]) -> int:
    """Count the folders around the whole class, as when a folder has been zipped."""
    depth = 0
    while all(len(path) > depth + 1 for path in paths):
        outer = {path[depth] for path in paths}
        if len(outer) > 1 or _course_system_match(outer.pop()):
            break
        inside = [path[depth + 1 :] for path in paths]
        owners = {_owner(path)[1] for path in inside if _NOTEBOOK.search(path[-1])}
        one_folder = len({p[0] for p in inside}) == 1 and min(map(len, inside)) > 1
        # Otherwise this is the folder of the only student.
        if "" in owners or not (
            len(owners) > 1 or one_folder or _course_system_match(inside[0][0])
        ):
            break
        depth += 1
    return depth


def _owner(path: tuple[str, ...]) -> tuple[str, str]:
    """The student's row name, and the identifier ('' if the path shows none)."""
    top = unicodedata.normalize("NFC", printable(path[0])).strip()
    if match := _course_system_match(top):
        return f"{match['name']} ({match['number']})", match["name"]
    name = top
    if len(path) == 1 or top.lower().endswith(".zip"):
        name = _COPY_SUFFIX.sub("", PurePosixPath(_NOTEBOOK.sub(".ipynb", top)).stem)
    for title in names():
        pattern = rf"(^|[ _.-]+){title.replace('-', '[ _-]')}([ _.-]+|$)"
        name = re.sub(pattern, " ", name, flags=re.IGNORECASE).strip()
    return (name, name) if any(map(str.isalnum, name)) else (top, "")


def printable(name: str) -> str:
    """A file name in a legacy encoding, made safe to write."""
    return name.encode(errors="replace").decode()
