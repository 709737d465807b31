"""Reading commits from git's object store. No filter, hook or fetch is run, and nothing is written."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import IO, NamedTuple

from casekit.model.problems import CaseError, refusal
from casekit.reading.digests import MAX_SOURCE_BYTES
from casekit.reading.files import MEGABYTE

FOLDER, LINK, SUBMODULE = "040000", "120000", "160000"
_LFS_POINTER = re.compile(rb"version https://git-lfs\.github\.com/spec/v1\noid sha256:([0-9a-f]{64})\nsize [0-9]+\n")
_SET_BY_HOOKS = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
_GIT = ("git", "--no-replace-objects", "-c", "protocol.allow=never")


class Entry(NamedTuple):
    mode: str
    id: str


def _environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in _SET_BY_HOOKS}


def _git(folder: Path, *arguments: str, remedy: str) -> bytes:
    try:
        done = subprocess.run([*_GIT, "-C", folder, *arguments], capture_output=True, env=_environment(), check=False)
    except (OSError, ValueError) as error:
        raise refusal("bad-ref", f"git cannot be run: {error}. Install it, or compare two files.") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise refusal("bad-ref", remedy + (f" (git: {said})" if said else ""))
    return done.stdout


class Repository:
    def __init__(self, inside: Path) -> None:
        remedy = f"'{inside}' is not in a git work tree. Compare two files instead."
        top = _git(inside, "rev-parse", "--show-toplevel", remedy=remedy)
        self.top = Path(os.fsdecode(top.removesuffix(b"\n"))).resolve()

    def commit(self, ref: str) -> str:
        remedy = f"git has no commit '{ref}'. Check the name; a shallow clone must fetch it first."
        arguments = ("rev-parse", "--verify", "--quiet", "--end-of-options", f"{ref}^{{commit}}")
        return _git(self.top, *arguments, remedy=remedy).decode().strip()

    def entries(self, commit: str) -> dict[str, Entry]:
        """Every file and folder in the commit, by its path from the top."""
        remedy = f"The commit {commit[:12]} cannot be read in '{self.top}'. Fetch it first."
        entries = {}
        for line in _git(self.top, "ls-tree", "-r", "-t", "-z", commit, remedy=remedy).split(b"\0")[:-1]:
            about, _, name = os.fsdecode(line).partition("\t")
            mode, _, id = about.split()
            entries[name] = Entry(mode, id)
        return entries

    def link_target(self, id: str) -> str:
        return os.fsdecode(_git(self.top, "cat-file", "blob", id, remedy="A link cannot be read. Fetch it first."))

    def copy(self, files: Sequence[tuple[str, str, Path]]) -> None:
        """Write each blob, given as its name and id, to a new file."""
        command = [*_GIT, "-C", str(self.top), "cat-file", "--batch"]
        pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=quiet, env=_environment()) as git:
            assert git.stdin and git.stdout
            for name, id, path in files:
                git.stdin.write(f"{id}\n".encode())
                git.stdin.flush()
                header = git.stdout.readline().split()
                if header[1:2] != [b"blob"]:
                    raise _absent(name)
                if (size := int(header[2])) > MAX_SOURCE_BYTES:
                    message = f"'{name}' was larger than {MAX_SOURCE_BYTES // MEGABYTE:,} MB. Compare a later commit."
                    raise refusal("too-large", message)
                _write(git.stdout, size, path, name)
                if size < 200 and (pointer := _LFS_POINTER.fullmatch(path.read_bytes())):
                    self._copy_large_file(pointer[1].decode(), path, name)

    def _copy_large_file(self, id: str, path: Path, name: str) -> None:
        common = _git(self.top, "rev-parse", "--git-common-dir", remedy="The repository cannot be read. Check it.")
        stored = self.top / os.fsdecode(common.removesuffix(b"\n")) / "lfs" / "objects" / id[:2] / id[2:4] / id
        if stored.is_symlink() or not stored.is_file():
            raise refusal("bad-ref", f"'{name}' is in Git LFS, and that version is not here. Run `git lfs fetch REF`.")
        shutil.copyfile(stored, path)


def _absent(name: str) -> CaseError:
    return refusal("bad-ref", f"The old content of '{name}' is not in this clone. Fetch it in full, with no filter.")


def _write(stream: IO[bytes], size: int, path: Path, name: str) -> None:
    with path.open("xb") as file:
        while size:
            if not (chunk := stream.read(min(size, MEGABYTE))):
                raise _absent(name)
            size -= file.write(chunk)
    stream.read(1)  # the line end that follows each object
