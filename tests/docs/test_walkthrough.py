"""The walkthrough's later steps, which change the workbook and have no command of their own."""

from PIL import Image

import dsap_rs
from docs.pages import tables
from docs.readers_files import write_workbook


def tagged(rows, name, tag):
    return [[*rows[0], "tags"], *([*row, tag if row[0] == name else ""] for row in rows[1:])]


def test_the_separation_moves_the_welding_and_the_drawing_is_shown(tmp_path):
    locations, activities, resources, separations, drawing = tables("docs/walkthrough.md")
    Image.new("RGB", (1200, 1000)).save(tmp_path / "workshop.png")
    write_workbook(
        tmp_path / "week.xlsx",
        locations=locations,
        activities=tagged(activities, "Weld frame", "hot work"),
        resources=tagged(resources, "Tool cart", "solvent"),
        separations=separations,
        drawing=drawing,
    )
    instance = dsap_rs.read(tmp_path / "week.xlsx", on_note=print)
    result = dsap_rs.Solver(instance, threads=1).run(iterations=100)
    assert result.plan.activities["Weld frame"] == "Bay 3"
    result.write(tmp_path / "plan.html")
    assert "data:image/png" in (tmp_path / "plan.html").read_text(encoding="utf-8")
