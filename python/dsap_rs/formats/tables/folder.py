"""Which paths hold tables."""

from collections.abc import Collection
from pathlib import Path

from dsap_rs.formats.tables.schema import TABLES, table_named

WORKBOOKS = (".xlsx", ".xlsm")
CSV_FILES = (".csv", ".tsv")


def csv_files(folder: Path) -> list[Path]:
    """A folder's CSV files, without the hidden ones and the locks that Excel leaves."""
    return sorted(
        path
        for path in folder.iterdir()
        if not path.name.startswith((".", "~$"))
        and (path.suffix.lower() in CSV_FILES or (path.suffix.lower() == ".txt" and table_in(path)))
    )


def table_in(path: Path, tables: Collection[str] = TABLES) -> str | None:
    """The table that a file is named after. Google Sheets exports `Book - locations.csv`."""
    return table_named(path.stem.rpartition(" - ")[2], tables)


def holds_tables(path: Path) -> bool:
    """Whether it is a workbook, a CSV file, or a folder that has CSV files and is not classic."""
    if path.is_dir():
        files = csv_files(path)
        is_classic = any(each.name.lower() == "other.txt" for each in path.iterdir())
        return any(map(table_in, files)) or (bool(files) and not is_classic)
    return path.suffix.lower() in WORKBOOKS + CSV_FILES
