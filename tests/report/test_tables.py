"""The one renderer of tables."""

from dsap_rs.report.tables import NO_BREAK, Table, markdown_table, text_lines

CREW = Table("Crew", ["Name", "Cost"], [["起重機 [red]:cat:", 1250.5], ["a|b", None]])


def test_text_lines_up_wide_letters_and_leaves_richs_markup_alone():
    assert text_lines(CREW) == [
        "Name                  Cost",
        "-----------------  -------",
        "起重機 [red]:cat:  1,250.5",
        "a|b",
    ]


def test_markdown_is_escaped_and_aligns_figures_right():
    assert markdown_table(CREW).splitlines() == [
        r"| Name                |    Cost |",
        r"| ------------------- | ------: |",
        r"| 起重機 \[red\]:cat: | 1,250.5 |",
        r"| a\|b                |         |",
    ]


def test_figures_that_are_text_can_align_right():
    table = Table("", ["Method", "Mean gap"], [["x", "1%"]], figures_from=1)
    assert text_lines(table)[-1] == "x             1%"


def test_cells_wrap_at_spaces_and_never_lose_a_letter():
    table = Table("", ["A", "B"], [[f"big{NO_BREAK}crane and welder", "x"]])
    assert text_lines(table, width=5)[2:] == ["big crane  x", "and", "welder"]
