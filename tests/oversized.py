"""Input past each limit, as commands. `python tests/oversized.py` measures their refusal (Linux).

Each case writes its files into the working directory and gives the command's arguments.
"""

import json
import struct
import subprocess
import sys
import time
import zlib
from contextlib import chdir
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

from dsap_rs import limits
from fuzzing import samples

# For each case: what makes it, what the refusal says, and whether it is slow to make.
CASES = {}

_SHEET = "xl/worksheets/sheet1.xml"
_LAST_CELL = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
_BAY = {"name": "Bay", "kind": "workspace", "x": 0, "y": 0}
_APART = {"between": ["hot", "fuel"], "distance": 1}
_ENTITIES = '<!DOCTYPE a [<!ENTITY e0 "ha">{}]>'.format(
    "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
)
_UNDER_CAP = """
import contextlib, io, json, os, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
from dsap_rs.cli import main
outcomes = []
for folder, command in json.load(sys.stdin):
    os.chdir(folder)
    with contextlib.redirect_stderr(io.StringIO()) as errors:
        outcomes.append((main(command), errors.getvalue()))
peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
print(json.dumps([outcomes, peak]))
"""


def case(title, message, make, *, is_slow=False):
    CASES[title] = make, message, is_slow


def run(titles):
    """Runs the cases in one process that may take 1 GiB.

    Gives the exit code and the complaint of each, the seconds, and the peak memory in MiB.
    """
    with TemporaryDirectory() as root:
        commands = []
        for title in titles:
            with chdir(folder := mkdtemp(dir=root)):
                commands.append((folder, CASES[title][0]()))
        started = time.perf_counter()
        output = subprocess.check_output(
            [sys.executable, "-c", _UNDER_CAP], input=json.dumps(commands), text=True, timeout=120
        )
        outcomes, peak = json.loads(output.splitlines()[-1])
        return dict(zip(titles, outcomes, strict=True)), time.perf_counter() - started, peak


def files(command, **texts):
    """`a_json` is written as a.json."""
    for name, text in texts.items():
        path = Path(name.replace("_", "."))
        path.write_bytes(text) if isinstance(text, bytes) else path.write_text(text)
    return command.split()


def _places(count):
    return [_BAY | {"name": f"Bay {n}"} for n in range(count)]


def _jobs(count, resources=(), gap=1):
    return [
        {"name": f"A{n}", "start": 1 + gap * n, "end": 1 + gap * n, "resources": resources}
        for n in range(count)
    ]


def _site(**fields):
    return json.dumps({"locations": [_BAY], "resources": [], "activities": _jobs(1)} | fields)


def _instance(**fields):
    return files("solve a.json", a_json=_site(**fields))


def _pools(count, units):
    return [{"name": f"R{n}", "count": units} for n in range(count)]


def _zones(count):
    return [{"name": f"Z{n}", "locations": ["Bay"], "max_moves": 1} for n in range(count)]


def _limited(kinds):
    return _BAY | {"limits": {f"L{n}": 1 for n in range(kinds)}}


def _plan(text):
    return files("check a.json p.json", a_json=_site(), p_json=text)


def _sparse_file(name, size, command):
    with Path(name).open("wb") as file:
        file.truncate(size)
    return command.split()


def _tables(**texts):
    usual = {"locations_csv": "name,kind\nBay,workspace\n", "activities_csv": "name,start,end\n"}
    return files("solve .", **usual | texts)


def _book(part, change, method=ZIP_DEFLATED):
    """A workbook with one part changed. `change` gives the new content in pieces."""
    source = ZipFile(BytesIO(samples.workbook(samples.NUMBERED)))
    with ZipFile("a.xlsx", "w", method, compresslevel=1) as book:
        for name in sorted(source.namelist(), key=part.__eq__):
            with book.open(name, "w") as member:
                content = source.read(name)
                member.writelines(change(content) if name == part else [content])
    return ["solve", "a.xlsx"]


def _edited(part, old, new):
    return _book(part, lambda content: [content.replace(old, new, 1)])


def _padded(mebibytes, method=ZIP_DEFLATED):
    return _book("xl/styles.xml", lambda _: [b"<a/>", *[b" " * 2**20] * mebibytes], method)


def understated(mebibytes):
    """The directory gives the size and the checksum of the part's first four bytes."""
    command, data = _padded(mebibytes), bytearray(Path("a.xlsx").read_bytes())
    entry = data.rindex(b"PK\x01\x02")
    struct.pack_into("<I", data, entry + 16, zlib.crc32(b"<a/>"))
    struct.pack_into("<I", data, entry + 24, 4)
    Path("a.xlsx").write_bytes(data)
    return command


def _repeated_text():
    _edited("xl/sharedStrings.xml", b"<t>", b"<t>" + b"x" * 10**6)
    source = ZipFile(BytesIO(Path("a.xlsx").read_bytes()))
    rows = b'<row><c t="s"><v>0</v></c></row>' * 10_000 + b"</sheetData>"
    with ZipFile("a.xlsx", "w", ZIP_DEFLATED) as book:
        for name in source.namelist():
            book.writestr(name, source.read(name).replace(b"</sheetData>", rows))
    return ["solve", "a.xlsx"]


def _long_sheet(count):
    row = b'<row><c t="inlineStr"><is><t>N%d</t></is></c><c><v>1</v></c><c><v>1</v></c></row>'
    rows = b"".join(row % n for n in range(count))
    return _edited(_SHEET, b"</sheetData>", rows + b"</sheetData>")


def _classic(counts):
    return files("solve .", Other_txt=counts, DIST_cpp="0 1\n1 0", PERI_cpp="1 1", RES_cpp="1")


def _planning(name, text):
    return files(f"solve {name.replace('_', '.')} --site s.json", s_json=_site(), **{name: text})


def _project(tasks, pools=0, **fields):
    activities = [{"name": f"T{n}", "duration": 1} for n in range(tasks)]
    resources = [{"name": f"R{n}", "capacity": 1} for n in range(pools)]
    text = json.dumps({"activities": activities, "resources": resources} | fields)
    return files("schedule project p.json", p_json=text)


def _generate(options):
    return lambda: f"generate {options} -o a.json".split()


def _past(limit):
    return f"{limit.noun}, and the most is {limit.most:,}"


_PERIODS, _COUNT = "from 1 to 1,000,000,000,", "from 1 to 1,000,000,"
_STAY = '{"cost": 0, "activities": {}, "resources": {"R": [{"location": "Bay", "start": 1, "end": '

case("10^12 periods", _PERIODS, lambda: _instance(periods=10**12))
case("a pool of 10^10", _COUNT, lambda: _instance(resources=_pools(1, 10**10)))
case("1,000 pools of 10^6", _past(limits.UNITS), lambda: _instance(resources=_pools(1000, 10**6)))
case("a coordinate of 10^200", "up to 1e100", lambda: _instance(locations=[_BAY | {"x": 1e200}]))
case("a long name", "shorten it to 1,000", lambda: _instance(resources=["x" * 10**6]))
case("100,000 locations", _past(limits.LOCATIONS), lambda: _instance(locations=_places(10**5)))
case(
    "10^8 units needed",
    _past(limits.UNITS_NEEDED),
    lambda: _instance(resources=_pools(1, 10**5), activities=_jobs(1000, _pools(1, 10**5))),
)
case(
    "2,000 locations x 20,000 intervals",
    _past(limits.LOCATION_INTERVALS),
    lambda: _instance(locations=_places(2000), activities=_jobs(10_000, gap=2)),
)
case(
    "100,000 units x 20,000 intervals",
    _past(limits.UNIT_INTERVALS),
    lambda: _instance(resources=_pools(1, 10**5), activities=_jobs(10_000, gap=2)),
)
case("2,001 zones", _past(limits.ZONES), lambda: _instance(zones=_zones(2001)))
case(
    "2,000 zones x 20,000 intervals",
    _past(limits.RULE_INTERVALS),
    lambda: _instance(zones=_zones(2000), activities=_jobs(10_000, gap=2)),
)
case("101 kinds of load", _past(limits.KINDS), lambda: _instance(locations=[_limited(101)]))
case(
    "100 kinds of load x 600,000 units needed",
    _past(limits.KIND_AMOUNTS),
    lambda: _instance(
        locations=[_limited(100)], resources=_pools(1, 1000), activities=_jobs(600, _pools(1, 1000))
    ),
)
case("1,001 separations", _past(limits.SEPARATIONS), lambda: _instance(separations=[_APART] * 1001))
case(
    "2 separations on 2,000 locations",
    _past(limits.SEPARATED_PAIRS),
    lambda: _instance(locations=_places(2000), separations=[_APART] * 2),
)
case("100,001 pins", _past(limits.PINS), lambda: _instance(pins=[{}] * 100_001))
case("101 drawings", _past(limits.DRAWINGS), lambda: _instance(drawing=[{}] * 101))
case(
    "an outline of 100,001 corners",
    _past(limits.OUTLINE_CORNERS),
    lambda: _instance(locations=[_BAY | {"outline": [[0, 0]] * 100_001}]),
)
case(
    "2,000 locations x 100,001 activities",
    _past(limits.PLACEMENTS),
    lambda: _instance(locations=_places(2000), activities=_jobs(100_001, gap=0)),
    is_slow=True,
)
case(
    "500,001 activities",
    _past(limits.ACTIVITIES),
    lambda: _instance(activities=_jobs(500_001)),
    is_slow=True,
)
case(
    "200,000 open brackets",
    _past(limits.NESTING),
    lambda: files("solve a.json", a_json="[" * 200_000),
)
case(
    "250 MB of empty lists",
    _past(limits.VALUES),
    lambda: files("solve a.json", a_json="[" + "[]," * 83_000_000),
    is_slow=True,
)
case(
    "a file of 10 GB",
    _past(limits.FILE_BYTES),
    lambda: _sparse_file("a.json", 10**10, "solve a.json"),
)
case("a plan of 200,000 brackets", _past(limits.NESTING), lambda: _plan('{"a":' * 200_000))
case("a stay of 10^12 periods", _PERIODS, lambda: _plan(f"{_STAY}{10**12}}}]}}}}"))
case("classic: 10^10 resources", _past(limits.RESOURCES), lambda: _classic(f"{10**10} 1 2 1 1"))
case("classic: 10^12 periods", _PERIODS, lambda: _classic(f"1 1 2 1 {10**12}"))
case("CSV: 2 million rows", _past(limits.ROWS), lambda: _tables(activities_csv="a\n" * 2_000_000))
case(
    "CSV: 20 million cells",
    _past(limits.CELLS),
    lambda: _tables(activities_csv="," * 20_000_000),
)
case(
    "CSV: 100,000 headings over 20,000 short rows",
    _past(limits.CELLS),
    lambda: _tables(activities_csv="name,start,end" + "," * 10**5 + "\nA,1,1" * 20_000),
)
case(
    "CSV: 2,000 locations x 10,001 roads",
    _past(limits.ROAD_SEARCH),
    lambda: _tables(
        locations_csv="name,kind\n" + "".join(f"D{n},depot\n" for n in range(2000)),
        roads_csv="from,to,length\n" + "D1,D2,1\n" * 10_001,
    ),
)
case("workbook: unpacks to 2 GB", _past(limits.UNPACKED_BYTES), lambda: _padded(2000), is_slow=True)
case("workbook: unpacks to 257 MiB", _past(limits.UNPACKED_BYTES), lambda: _padded(257))
case("workbook: hides 2 GB", "not a sound", lambda: understated(2000), is_slow=True)
case("workbook: bzip2", "compressed in an unusual way", lambda: _padded(1, ZIP_BZIP2))
case("workbook: 1 MB of text in 10,000 cells", _past(limits.SHEET_TEXT), _repeated_text)
case("workbook: 500,001 rows", _past(limits.SHEET_ROWS), lambda: _long_sheet(500_001))
case(
    "workbook: a value in the last cell",
    _past(limits.CELLS),
    lambda: _edited(_SHEET, b"</sheetData>", _LAST_CELL + b"</sheetData>"),
)
case(
    "workbook: entities",
    "declares XML entities",
    lambda: _edited(_SHEET, b"<worksheet", _ENTITIES.encode() + b"<worksheet"),
)
case("XML: entities", "DOCTYPE", lambda: _planning("p_xml", f"{_ENTITIES}<a>&e12;</a>"))
case("XML: 200,000 open elements", "nest over 64", lambda: _planning("p_xml", "<a>" * 200_000))
case("XML: 21 million elements", _past(limits.VALUES), lambda: _planning("p_xml", "<" * 21 * 10**6))
case("XER: 11 million lines", _past(limits.LINES), lambda: _planning("p_xer", "\n" * 11 * 10**6))
case("XER: 21 million cells", _past(limits.VALUES), lambda: _planning("p_xer", "\t" * 21 * 10**6))
case("generate: 10^12 periods", _PERIODS, _generate(f"--periods {10**12}"))
case("generate: 10^9 periods", _past(limits.ACTIVITIES), _generate(f"--periods {10**9}"))
case("generate: 10^6 columns", _past(limits.LOCATIONS), _generate(f"--columns {10**6}"))
case("generate: depots for 10^6", _past(limits.UNITS), _generate(f"--capacity {10**6}"))
case("project: a deadline of 10^12", "1,000,000,000", lambda: _project(1, deadline=10**12))
case("project: 20,001 activities", _past(limits.TASKS), lambda: _project(20_001))
case("project: 1,001 resources", _past(limits.POOLS), lambda: _project(1, 1001))
case(
    "project: 1,001 scenarios",
    _past(limits.SCENARIOS),
    lambda: _project(1, scenarios={f"S{n}": 0.001 for n in range(1001)}),
)
case("project: 20,000 x 1,000", _past(limits.PROJECT_SIZE), lambda: _project(20_000, 1000))
case(
    ".rcp: 10^12 jobs",
    _past(limits.TASKS),
    lambda: files("schedule project p.rcp", p_rcp=f"{10**12} 1"),
)
case(
    ".sm: a file of 100 MB",
    _past(limits.NUMBER_FILE_BYTES),
    lambda: _sparse_file("p.sm", 10**8, "schedule project p.sm"),
)
case(
    "shop: 10^12 jobs",
    _past(limits.JOBS_AND_MACHINES),
    lambda: files("schedule shop s.txt", s_txt=f"{10**12} 1"),
)
case(
    "shop: a million operations",
    _past(limits.OPERATIONS),
    lambda: files("schedule shop s.txt", s_txt="1000 1000\n" + ("0 1 " * 1000 + "\n") * 1000),
)
case(
    "machine: 2,001 jobs",
    "2,000",
    lambda: files(
        "schedule machine jobs.csv",
        jobs_csv="name,duration,due_by\n" + "".join(f"J{n},1,1\n" for n in range(2001)),
    ),
)

if __name__ == "__main__":
    for title, (_, message, _) in CASES.items():
        outcomes, seconds, peak = run([title])
        code, complaint = outcomes[title]
        verdict = "refused" if code == 2 and message in complaint else f"WRONG: {complaint[-400:]}"
        print(f"| {title} | {seconds:.2f} s | {peak:.0f} MiB | {verdict} |", flush=True)
