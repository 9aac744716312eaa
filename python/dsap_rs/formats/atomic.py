"""Writing that never leaves half a file where a whole one was."""

import os
import stat
import tempfile
from collections.abc import Mapping
from pathlib import Path

from dsap_rs.errors import InputError


def check_folder(folder: Path) -> None:
    """Raise InputError or OSError unless files can be created in `folder`."""
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}; create it first")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"the folder {folder} is read-only; choose another place")
    # Only an attempt shows a full disk, a spent quota or a share that has its own permissions.
    with tempfile.TemporaryFile(dir=folder, prefix=".dsap-", buffering=0) as probe:
        probe.write(b"\0")


def check_file(path: Path) -> None:
    """Raise InputError or OSError unless `path` can be created or replaced."""
    check_folder(_real(path).parent)
    try:
        mode = path.stat().st_mode  # Unlike `exists`, it tells of a loop of links or a long name.
    except FileNotFoundError:
        return
    if not stat.S_ISREG(mode):
        raise InputError(f"{path.name} is not a regular file; choose another name")
    if not os.access(path, os.W_OK):
        raise InputError(f"{path.name} is read-only; make it writable or choose another name")


def write_texts(texts: Mapping[Path, str]) -> None:
    """Write UTF-8 files; see `write_bytes`."""
    write_bytes({path: text.encode("utf-8") for path, text in texts.items()})


def write_bytes(contents: Mapping[Path, bytes]) -> None:
    """Write files. None is replaced until all are complete, and each keeps its mode."""
    temporaries: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            check_file(path)
            target = _real(path)
            # Beside the target, because a rename is atomic only within one file system.
            temporary = target.with_name(f".dsap-{os.urandom(8).hex()}.tmp")
            temporaries[temporary] = target
            with temporary.open("xb") as file:
                if target.exists():
                    temporary.chmod(stat.S_IMODE(target.stat().st_mode))
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for temporary, target in temporaries.items():
            temporary.replace(target)
    finally:
        for temporary in temporaries:
            temporary.unlink(missing_ok=True)


def _real(path: Path) -> Path:
    """The file behind a symbolic link, so that the link itself survives."""
    return Path(os.path.realpath(path)) if path.is_symlink() else path
