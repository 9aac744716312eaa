import pytest

import dsap_rs

TABLES = {
    "locations": "name,kind,x,y,capacity\n"
    "Bay,workspace,0,0,\nPit,workspace,2.5,0,\nDépôt,depot,0,4,1200\n",
    "activities": "name,start,end,resources\nLift,1,2,Crane\nWeld,2,3,2 x Welder\n",
}


class Folder:
    """Reads a folder of the default tables and the given ones, and keeps the notes."""

    tables = TABLES

    def __init__(self, path):
        self.path = path
        path.mkdir()

    def __call__(self, options=None, **tables):
        for old in self.path.iterdir():
            old.unlink()
        for name, text in (TABLES | tables).items():
            if text is not None:
                data = text.encode() if isinstance(text, str) else text
                (self.path / f"{name}.csv").write_bytes(data)
        notes = []
        instance = dsap_rs.read(self.path, on_note=notes.append, **options or {})
        self.notes = "\n".join(notes)
        return instance

    def problems(self, options=None, **tables):
        with pytest.raises(dsap_rs.InputError) as caught:
            self(options, **tables)
        return [problem.removeprefix(f"{self.path}: ") for problem in caught.value.problems]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "yard")
