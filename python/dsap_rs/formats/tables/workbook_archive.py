"""Unpacks a workbook within the limits, so that no other code meets its compression."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from dsap_rs import limits

_CHUNK = 2**20


def unpacked(data: bytes) -> bytes:
    """An uncompressed archive of the workbook's XML parts.

    Calamine would unpack a part to its end, whatever size it states, and would load an
    OpenDocument file whole, whatever its name.
    """
    with ZipFile(BytesIO(data)) as source, ZipFile(stored := BytesIO(), "w") as target:
        parts = {
            part.filename.replace("\\", "/").lower(): part
            for part in source.infolist()
            if part.filename.lower().endswith((".xml", ".rels"))
        }
        size = sum(part.file_size for part in parts.values())
        limits.UNPACKED_BYTES.require(size, "the workbook")
        elements = 0
        for part in parts.values():
            # Only these two are unpacked in pieces of a bounded size, and workbooks use no other.
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise ValueError("it is compressed in an unusual way")
            with source.open(part) as packed, target.open(part.filename, "w") as plain:
                while chunk := packed.read(_CHUNK):
                    elements += chunk.count(b"<") - chunk.count(b"</")
                    plain.write(chunk)
        limits.VALUES.require(elements, "the workbook")
    return stored.getvalue()
