"""Drawings: what is taken from a file, what is refused, and that nothing in one runs or loads."""

import io
import re
import struct
import zlib
from base64 import b64decode
from dataclasses import replace
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

from dsap_rs import Drawing, InputError, Report
from dsap_rs.report import drawing
from dsap_rs.report.drawing import read_pictures
from reported import two_floors

RED, BLUE = (255, 0, 0), (0, 0, 255)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
# Each way to run or load something names `outside`, which is beside the page and does not exist.
ACTIVE = f"""<?xml-stylesheet href="outside.css"?>
{SVG} viewBox="0 0 80 40" onload="console.log('outside')">
  <script>console.log('outside')</script><script href="outside.js"/>
  <style>@import "outside.css"; rect {{ cursor: url( 'outside.png' ), auto }}</style>
  <metadata>outside</metadata><!-- outside -->
  <a xlink:href="outside.html"><rect width="80" height="40" fill="#f00" onclick="outside()">
    <set attributeName="href" to="outside.html"/></rect></a>
  <image href="outside.png" width="1" height="1"/><use xlink:href="outside.svg#a"/>
  <path d="M0 0" style="fill: URL(outside.svg#a)"/>
  <foreignObject><iframe xmlns="http://www.w3.org/1999/xhtml" src="outside.html"/></foreignObject>
  <text font-size="1">a<script>outside</script>b<tspan>c</tspan>d</text>
</svg>"""


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def picture_of(data, name="site.png"):
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    [picture] = read_pictures(two_floors(drawing=[Drawing(name)])[0]).values()
    return picture


def content(picture):
    return b64decode(picture.address.partition(",")[2])


def halves(kind, **options):
    """A file of 80 by 40 units, red on the left and blue on the right."""
    if kind == "SVG":
        shapes = '<path d="M5 5h40v40H5" fill="#f00"/><path d="M45 5h40v40H45" fill="#00f"/>'
        return f'{SVG} width="9cm" height="9cm" viewBox="5 5 80 40">{shapes}</svg>'.encode()
    file = io.BytesIO()
    if kind == "PDF":
        figure = Figure((80 / 72, 40 / 72), facecolor="#f00")
        figure.subfigures(1, 2, wspace=0)[1].set_facecolor("#00f")
        figure.savefig(file, format="pdf")
    else:
        image = Image.new("RGB", (80, 40), RED)
        image.paste(BLUE, (40, 0, 80, 40))
        image.save(file, kind, **options)
    return file.getvalue()


def colour_at(page, x, y):
    shot = page.screenshot(clip={"x": x, "y": y, "width": 1, "height": 1}, full_page=True)
    return Image.open(io.BytesIO(shot)).convert("RGB").getpixel((0, 0))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "SVG", "PDF"])
def test_a_drawing_lies_where_it_says_whatever_its_name(open_page, kind):
    Path("site.png").write_bytes(halves(kind))
    placed = Drawing("site.png", x=-4, y=-30, scale=0.5, level="Ground")
    page = open_page(Report(*two_floors(drawing=[placed])))
    store = page.locator(".marker", has_text="Store:").locator(".outline").evaluate(BOX)
    image, unit = page.locator("#drawings img").evaluate(BOX), store["width"] / 8
    # The store's bottom left corner is at (6, -2), and the drawing covers 40 by 20.
    assert image["left"] == pytest.approx(store["left"] - 10 * unit, abs=1)
    assert image["bottom"] == pytest.approx(store["bottom"] + 28 * unit, abs=1)
    assert (image["width"], image["height"]) == pytest.approx((40 * unit, 20 * unit), abs=1)
    for across, colour in ((2, RED), (38, BLUE)):
        found = colour_at(page, image["left"] + across * unit, image["bottom"] - unit)
        assert found == pytest.approx(colour, abs=8)


# Without the stroke, which a browser's own box of a shape may include.
BOX = """element => {
    element.style.stroke = "none";
    return element.getBoundingClientRect().toJSON();
}"""


def test_a_floor_without_its_own_drawing_gets_the_common_one(open_page):
    Path("all.png").write_bytes(halves("PNG"))
    Path("upper.svg").write_bytes(halves("SVG"))
    drawings = [Drawing("all.png"), Drawing("upper.svg", level="Upper")]
    page = open_page(Report(*two_floors(drawing=drawings)))
    kinds = page.locator("#drawings img").evaluate_all("all => all.map(i => i.src.split(';')[0])")
    assert kinds == ["data:image/png", "data:image/svg+xml"]


def test_an_svg_file_keeps_only_what_draws():
    picture = picture_of(ACTIVE)
    assert b"outside" not in content(picture)
    assert b"ab<tspan>c</tspan>d" in content(picture)
    assert picture.lacks_parts


@pytest.mark.parametrize("is_cleaned", [True, False])
def test_nothing_in_an_svg_file_runs_or_loads(open_page, monkeypatch, is_cleaned):
    """Either guard is enough alone. `open_page` fails on any request or console message."""
    Path("site.svg").write_text(ACTIVE)
    if not is_cleaned:
        raw = drawing.Picture(drawing._address("svg+xml", ACTIVE.split("?>")[1].encode()), 80, 40)
        monkeypatch.setattr(drawing, "_svg", lambda _: raw)
    page = open_page(Report(*two_floors(drawing=[Drawing("site.svg", y=-60, level="Ground")])))
    image = page.locator("#drawings img").bounding_box()
    point = image["x"] + image["width"] / 2, image["y"] + image["height"] / 2
    assert colour_at(page, *point) == RED
    page.mouse.click(*point)
    assert page.url.endswith("page.html")
    assert (page.locator("script").count(), page.locator("main a, iframe").count()) == (2, 0)
    assert ("refers to are left out" in page.inner_text(".legend")) == is_cleaned


def test_only_the_pixels_of_an_image_are_passed_on():
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Comment", "private")
    for data in (halves("PNG", pnginfo=notes), halves("JPEG", comment="private")):
        assert b"private" in data
        assert b"private" not in content(picture_of(data + b"private"))


def test_a_photograph_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 6
    picture = picture_of(halves("JPEG", exif=exif))
    assert (picture.width, picture.height) == (40, 80)


def test_a_large_image_is_thinned_and_keeps_its_size_and_greys():
    Image.new("I;16", (8192, 20), 0x8080).save("large.png")
    picture = picture_of(Path("large.png").read_bytes())
    image = Image.open(io.BytesIO(content(picture)))
    assert (picture.width, image.width, image.getpixel((9, 5))) == (8192, 4096, (128, 128, 128))


def test_an_svg_file_without_a_view_box_is_measured_in_pixels():
    picture = picture_of('<svg width="1in" height="30"/>')
    assert (picture.width, picture.height) == (96, 30)


def png_claiming(side):
    header = b"IHDR" + struct.pack(">II", side, side) + halves("PNG")[24:29]
    return halves("PNG")[:12] + header + struct.pack(">I", zlib.crc32(header)) + halves("PNG")[33:]


REFUSED = {
    "not a PNG, JPEG, SVG or PDF image; save": [
        b"",
        b"name,password",
        "<html><svg/></html>",
        halves("GIF"),
    ],
    "image is damaged; save": [halves("PNG")[:70], halves("JPEG")[:300]],
    "PDF file is damaged or has a password; save": [b"%PDF-1.7 and no more"],
    "SVG file is damaged .*; save": [
        "<svg><g></svg>",
        '<!DOCTYPE svg [<!ENTITY a SYSTEM "site.png">]><svg viewBox="0 0 1 1">&a;</svg>',
    ],
    "nested too deeply; save": [f'<svg viewBox="0 0 1 1">{"<g>" * 5000}{"</g>" * 5000}</svg>'],
    "states no size; give": ['<svg width="100%" height="5"/>', '<svg viewBox="0 0 nan 0"/>'],
    "pixels.*; crop": [png_claiming(10_000), png_claiming(100_000)],
    "SVG file has 10,000,006 bytes.*; crop": ["<svg/>" + " " * 10**7],
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_bad_file_is_refused_with_place_cause_and_remedy(message):
    for data in REFUSED[message]:
        with pytest.raises(InputError, match=rf"^drawing\[0\]: .*site\.png: .*{message}"):
            picture_of(data)


def test_a_huge_file_is_not_read(monkeypatch):
    monkeypatch.setattr(drawing, "_FILE_BYTES", replace(drawing._FILE_BYTES, most=9))
    with pytest.raises(InputError, match=r"bytes, and the most is 9; crop"):
        picture_of(halves("PNG"))


def test_a_missing_drawing_keeps_the_old_page_and_lets_a_notebook_show_the_rest():
    report = Report(*two_floors(drawing=[Drawing("gone.png"), Drawing("lost.pdf", level="Upper")]))
    Path("plan.html").write_text("old")
    with pytest.raises(InputError) as raised:
        report.write("plan.html")
    assert [fault.path for fault in raised.value.faults] == [("drawing", 0), ("drawing", 1)]
    assert Path("plan.html").read_text() == "old"
    assert re.search(r"(?s)drawing is left out.*gone\.png.*<iframe", report._repr_html_())
