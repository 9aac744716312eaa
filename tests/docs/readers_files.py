"""The files that a page's examples expect their reader to have. All are invented."""

from dataclasses import replace
from pathlib import Path

import xlsxwriter

import dsap_rs
from docs.pages import blocks, tables
from planning_files import p6, p6_task, p6_use


def write_workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


def walkthrough():
    locations, activities, *_ = tables("docs/walkthrough.md")
    write_workbook("week.xlsx", locations=locations, activities=activities)


def separate_tables():
    locations, activities, *_ = tables("docs/walkthrough.md")
    write_workbook("site.xlsx", locations=locations)
    Path("activities.csv").write_text("".join(",".join(row) + "\n" for row in activities))


def primavera():
    site = next(text for language, text in blocks("docs/planning-tools.md") if language == "csv")
    Path("locations.csv").write_text(site)
    Path("outage.xer").write_text(p6([p6_task(1, "Lift")], [p6_use(1)]))


def two_weeks():
    instance = dsap_rs.generate(periods=10)
    dsap_rs.write(dsap_rs.Solver(instance).run(iterations=1).plan, "week1.plan.json")
    dsap_rs.write(replace(instance, periods=11), "week2.json")


READERS_FILES = {
    "docs/walkthrough.md": walkthrough,
    "docs/tables.md": separate_tables,
    "docs/planning-tools.md": primavera,
    "docs/replanning.md": two_weeks,
}
