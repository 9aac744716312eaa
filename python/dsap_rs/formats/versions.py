"""The version of the project's own formats, which JSON files and tables state alike."""

from dsap_rs.errors import InputError
from dsap_rs.model.wording import shown

VERSION = 1


def check_version(version: object, file_format: str) -> None:
    """Raise InputError at once for any other, since all that follows would be misjudged."""
    if type(version) is int and version > VERSION:
        raise InputError(
            f"this is {file_format} version {version}, and this release reads version "
            f"{VERSION}; upgrade dsap-rs"
        )
    if isinstance(version, bool) or version != VERSION:
        raise InputError(f"version must be {VERSION}, not {shown(version)}")
