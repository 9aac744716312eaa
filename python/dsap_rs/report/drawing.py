"""The user's drawings, made fit to go into a page.

A file's content decides its format, and its bytes are never passed on: pixels are encoded anew,
and an SVG file is rebuilt from the elements that draw. So a path cannot smuggle other data into a
page that is mailed on.
"""

import io
import math
import re
import warnings
from base64 import b64encode
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from dsap_rs.errors import Fault, InputError
from dsap_rs.formats.paths import reporting
from dsap_rs.formats.text import read_bytes
from dsap_rs.limits import Limit
from dsap_rs.model import Instance

if TYPE_CHECKING:
    from PIL.Image import Image

_SMALLER = "crop it to the site, or save it as a smaller PNG or JPEG file"
_FILE_BYTES = Limit(50_000_000, "bytes", _SMALLER)
_SVG_BYTES = Limit(10_000_000, "bytes", _SMALLER)
_PIXELS = Limit(80_000_000, "pixels", _SMALLER)
_PAGE_BYTES = Limit(100_000_000, "bytes of drawings", "use fewer drawings, or smaller ones")
# Phones refuse to show much larger images.
_LONGEST_SIDE = 4096

_SVG = "http://www.w3.org/2000/svg"
_XLINK, _XML = "{http://www.w3.org/1999/xlink}", "{http://www.w3.org/XML/1998/namespace}"
_DRAWS = re.compile(
    "svg|g|a|defs|symbol|use|switch|style|path|rect|circle|ellipse|line|polyline|polygon|text|tspan"
    "|textPath|image|marker|pattern|clipPath|mask|linearGradient|radialGradient|stop|filter|fe\\w+"
)
_INNER_LINK = re.compile(r"\s*(#|data:image/(png|jpe?g|gif|webp)[;,])")
_OUTER_STYLE = re.compile(r"""@import[^;]*;?|url\((?![\s'"]*(#|data:))[^)]*\)?""", re.IGNORECASE)
_PIXELS_IN = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}


@dataclass(frozen=True)
class Picture:
    """An image as a `data:` address, with its size in the units that a drawing's `scale` counts.

    Attributes:
        lacks_parts: Whether it showed other files or web content, which are left out.
    """

    address: str
    width: float
    height: float
    lacks_parts: bool = False


def read_pictures(instance: Instance) -> dict[str, Picture]:
    """The picture in each file that the instance's drawings name, by its path.

    Raises:
        InputError: For each file that is missing, too large or not an image.
    """
    pictures: dict[str, Picture] = {}
    faults: list[Fault] = []
    for index, drawing in enumerate(instance.drawing):
        try:
            with reporting(drawing.image, "read") as path:
                pictures[drawing.image] = pictures.get(drawing.image) or _picture(path)
        except InputError as error:
            faults += (each.within(f"drawing[{index}]", "drawing", index) for each in error.faults)
        _PAGE_BYTES.require(sum(len(each.address) for each in pictures.values()), "the page")
    if faults:
        raise InputError(*faults)
    return pictures


def _picture(path: Path) -> Picture:
    if not path.is_file():
        remedy = "put the drawing there, or correct `image`, which is relative to the instance"
        raise InputError(Fault("no such file", remedy))
    data = read_bytes(path, _FILE_BYTES)
    if data.startswith((b"\x89PNG", b"\xff\xd8")):
        return _raster(data)
    return _pdf(data) if b"%PDF-" in data[:1024] else _svg(data)


def _unreadable(cause: str) -> InputError:
    return InputError(Fault(cause, "save the drawing again as PNG, JPEG, SVG or PDF"))


def _raster(data: bytes) -> Picture:
    from PIL import Image, ImageOps  # Slow to import.

    try:
        # Pillow warns of large images, which have their own limit here, and of odd metadata.
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            _PIXELS.require(opened.width * opened.height, "the image")
            image = ImageOps.exif_transpose(opened)
    except InputError:
        raise
    except Image.DecompressionBombError:
        cause = f"the image has over {_PIXELS.most:,} pixels"
        raise InputError(Fault(cause, _PIXELS.remedy)) from None
    except (OSError, SyntaxError, ValueError):
        raise _unreadable("the image is damaged") from None
    return Picture(_encoded(image, "PNG" if opened.format == "PNG" else "JPEG"), *image.size)


def _pdf(data: bytes) -> Picture:
    import pypdfium2  # Slow to import.

    try:
        with pypdfium2.PdfDocument(data) as document:
            page = document[0]
            width, height = page.get_size()
            image = page.render(scale=_LONGEST_SIDE / max(width, height)).to_pil()
            return Picture(_encoded(image, "PNG"), width, height)
    except (pypdfium2.PdfiumError, ValueError):
        raise _unreadable("the PDF file is damaged or has a password") from None


def _encoded(image: "Image", kind: str) -> str:
    if image.mode.startswith("I"):  # Converting 16 bits would clip them, and not scale them.
        image = image.point(lambda value: value / 257)
    image = image.convert("RGBA" if kind == "PNG" and image.has_transparency_data else "RGB")
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    image.info.clear()
    file = io.BytesIO()
    image.save(file, kind, quality=88)
    return _address(kind.lower(), file.getvalue())


def _address(kind: str, data: bytes) -> str:
    return f"data:image/{kind};base64,{b64encode(data).decode()}"


def _svg(data: bytes) -> Picture:
    """The page shows it as an image, in which a browser runs and loads nothing in any case."""
    not_an_image = _unreadable("this is not a PNG, JPEG, SVG or PDF image")
    if b"<svg" not in data.replace(b"\0", b"") and b":svg" not in data:
        raise not_an_image
    _SVG_BYTES.require(len(data), "the SVG file")
    try:
        source = ElementTree.fromstring(data)
        if _name(source) != "svg":
            raise not_an_image
        left_out: list[str] = []
        root = _inert(source, left_out)
        box = _view_box(source)
        # The page stretches the image to its place, so only the proportions matter.
        width, height = (f"{1000 * side / max(box[2:]):f}" for side in box[2:])
        root.attrib.update(xmlns=_SVG, viewBox=" ".join(map(str, box)), width=width, height=height)
        text = ElementTree.tostring(root)
    except InputError:
        raise
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise _unreadable(f"the SVG file is damaged ({error})") from None
    except RecursionError:
        raise _unreadable("the SVG file's groups are nested too deeply") from None
    return Picture(_address("svg+xml", text), box[2], box[3], bool(left_out))


def _name(element: ElementTree.Element) -> str:
    return element.tag.removeprefix(f"{{{_SVG}}}")


def _inert(source: ElementTree.Element, left_out: list[str]) -> ElementTree.Element:
    """A copy without scripts, animation, links, metadata and references to other files."""
    name = _name(source)
    copy = ElementTree.Element(name)
    for key, value in source.items():
        key = key.removeprefix(_XLINK)
        if key == "href":
            if name != "a" and _INNER_LINK.match(value):
                copy.set(key, value)
            elif name != "a":
                left_out.append(value)
        elif key == f"{_XML}space" or not key.lower().startswith(("on", "{")):
            copy.set(key, _OUTER_STYLE.sub("", value))
    copy.text = _OUTER_STYLE.sub("", source.text or "") if name == "style" else source.text
    for child in source:
        if _DRAWS.fullmatch(_name(child)):
            copy.append(_inert(child, left_out))
        elif _name(child) == "foreignObject" and name != "switch":
            left_out.append(child.tag)
        # Text goes on after a child, whether or not that is kept.
        if len(copy):
            copy[-1].tail = (copy[-1].tail or "") + (child.tail or "")
        elif name != "style":
            copy.text = (copy.text or "") + (child.tail or "")
    return copy


def _view_box(root: ElementTree.Element) -> list[float]:
    """The left, top, width and height, in user units."""
    try:
        box = [float(part) for part in root.get("viewBox", "").replace(",", " ").split()]
        box = box or [0, 0, _length(root.get("width", "")), _length(root.get("height", ""))]
    except (KeyError, ValueError):
        box = []
    if len(box) != 4 or not all(map(math.isfinite, box)) or not 0 < min(box[2:]) <= max(box) < 1e12:
        remedy = 'give its <svg> element a viewBox, such as viewBox="0 0 800 600"'
        raise InputError(Fault("the SVG file states no size", remedy))
    return box


def _length(text: str) -> float:
    number = text.strip().rstrip("abcdefghijklmnopqrstuvwxyz")
    return float(number) * _PIXELS_IN[text.strip().removeprefix(number)]
