"""Feeds spoilt files to each reader, and what it accepts to the solvers and the writers."""

from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import dsap_rs
from dsap_rs import DsapError, schedule
from dsap_rs.benchmarking.inputs import read_reference
from dsap_rs.formats.options import ReadOptions
from dsap_rs.solve.catalogue import METHODS
from fuzzing import samples
from fuzzing.mutations import spoil

EFFORT = {"iterations": 2, "time_limit": 0.5}
# The others start a process for an integer program, which takes longer than a hundred cases.
QUICK_METHODS = [name for name in METHODS if name not in ("exact", "gfl")]
_FIELDS = [{"workspace_field": "Area"}, {"workspace_field": "Zone", "resources": "labour"}]
OPTIONS = {
    ".xer": [*_FIELDS, {"project": "OUT"}],
    ".xml": _FIELDS,
    ".xlsx": [{"date_order": "dmy", "decimal_mark": "point"}],
    "": [{"encoding": "cp1252"}],
}


def case(prepare, random, folder):
    """Whether the reader took the file. `prepare` gives sound files, and a use for them."""
    files, use = prepare(random)
    files = {name: data if type(data) is bytes else data.encode() for name, data in files.items()}
    for _ in range(random.choice([0, *[1] * 12, 2, 2, 2, 5])):
        name = random.choice(list(files))
        files[name] = spoil(name, files[name], random)
    source = folder / "in"
    source.mkdir()
    for name, data in files.items():
        (source / name).write_bytes(data)
    try:
        use(source, random)
    except DsapError as error:
        if not str(error):
            raise AssertionError("the error has no message") from error
        return False
    return True


@cache
def written(content, name):
    """The files that the package writes."""
    with TemporaryDirectory() as folder:
        dsap_rs.write(content, Path(folder, name))
        return {path.name: path.read_bytes() for path in Path(folder).rglob("*.*")}


@cache
def _plan():
    return dsap_rs.Solver(samples.YARD, threads=1).run(iterations=2).plan


@cache
def _scheduled(text):
    with TemporaryDirectory() as folder:
        Path(folder, "p.json").write_text(text)
        project = schedule.read_project(Path(folder, "p.json"))
    return project, schedule.Scheduler(project, threads=1).run(iterations=2).schedule


def _use_instance(name, source, random, site=None):
    options = random.choice([{}, {}, *OPTIONS.get(Path(name).suffix, [])])
    instance = dsap_rs.read(source / name, site=site and source / site, on_note=len, **options)
    copy = source.with_name(random.choice(["i.json", "i.xlsx", "classic"]))
    with suppress(DsapError):
        dsap_rs.write(instance, copy)
        _must_pass(partial(_read_back, instance, copy))
    with suppress(DsapError):
        formulation = random.choice(["stays", "published"])
        dsap_rs.write_model(instance, source.with_name("model.lp"), formulation=formulation)
    _solve(instance, source, random)


def _read_back(instance, path):
    found = dsap_rs.read(path, on_note=len)
    # A classic folder keeps no names.
    if path.suffix and found != instance:
        raise AssertionError(f"{path.name} reads back as another instance")


def _solve(instance, source, random, **options):
    method = random.choice(["auto", random.choice(QUICK_METHODS)])
    try:
        result = dsap_rs.Solver(instance, method, threads=1, **options).run(**EFFORT)
    except (dsap_rs.InputError, dsap_rs.NoPlanError):
        return
    dsap_rs.write(result.plan, path := source.with_name("plan.json"))
    _must_pass(lambda: dsap_rs.check(instance, dsap_rs.read_plan(path)))
    _report(dsap_rs.Report(result), source, random)


def _must_pass(check):
    try:
        check()
    except DsapError as error:
        raise AssertionError(f"our own answer is refused: {error}") from error


def _report(content, source, random):
    with suppress(DsapError):
        content.write(source.with_name(f"report.{random.choice(['html', 'xlsx', 'csv'])}"))


def _use_plan(instance, source, random):
    plan = dsap_rs.read_plan(source / "plan.json")
    with suppress(DsapError):
        _report(dsap_rs.Report(instance, plan), source, random)
    options = random.choice([{}, {"freeze_until": 3}, {"change_penalty": 2}])
    _solve(instance, source, random, initial=plan, **options)


def _use_schedule(problem, source, random):
    with suppress(DsapError):
        _use_instance("s.json", source, random, "locations.csv")
    found = schedule.read_schedule(source / "s.json")
    dsap_rs.write(found, source.with_name("s.json"))
    schedule.check(problem, found)


def _use_problem(read, methods, name, source, random):
    problem = read(source / name, on_note=len)
    try:
        result = schedule.Scheduler(problem, random.choice(methods), threads=1).run(**EFFORT)
    except (dsap_rs.InputError, dsap_rs.NoPlanError):
        return
    dsap_rs.write(result.schedule, path := source.with_name("s.json"))
    _must_pass(lambda: schedule.check(problem, schedule.read_schedule(path)))
    _report(result, source, random)


def _instance(name, *choices, site=None):
    """Each choice gives a set of files, of which `name` is read; "" is their folder."""
    return lambda random: (random.choice(choices)(), partial(_use_instance, name, site=site))


def _problem(read, methods, name, *choices):
    return lambda random: (
        (lambda files: files if type(files) is dict else {name: files})(random.choice(choices)),
        partial(_use_problem, read, methods, name),
    )


def _schedule(random):
    problem, found = _scheduled(random.choice(samples.PROJECTS))
    files = written(found, "s.json") | {"locations.csv": "name,kind,x,y\n" + _TWO_BAYS}
    return files, partial(_use_schedule, problem)


def _use_reference(source, _random):
    read_reference(source / "best.csv", ReadOptions(note=len))


_TWO_BAYS = "A,workspace,0,0\nB,workspace,1,0\nYard,depot,0,1\n"
_SITE = {"locations.csv": samples.LOCATIONS}
_DATED_BOOK = samples.workbook(samples.DATED)
_RULES_BOOK = samples.workbook(samples.DATED_RULES)
_RULED_SITE = {name: text for name, text in samples.DATED_RULES.items() if name != "activities.csv"}
_project = partial(
    _problem,
    schedule.read_project,
    ["auto", "auto", "exact", "serial", "parallel", "asp", "scatter", "msa", "msf"],
)
_machine = partial(_problem, schedule.read_machine, ["auto", "gpv", "gpv-reb"])
_shop = partial(_problem, schedule.read_shop, ["auto", "vns"])

READERS = {
    "instance": _instance(
        "i.json", *(partial(written, each, "i.json") for each in (samples.YARD, samples.MATRIX))
    ),
    "instance-2": _instance("i.json", partial(written, samples.HALL, "i.json")),
    "plan": lambda _: (written(_plan(), "plan.json"), partial(_use_plan, samples.YARD)),
    "plan-2": lambda _: (written(samples.HALL_PLAN, "plan.json"), partial(_use_plan, samples.HALL)),
    "schedule": _schedule,
    "classic": _instance("", partial(written, samples.CLASSIC, "classic")),
    "csv": _instance("", lambda: samples.DATED, lambda: samples.NUMBERED, lambda: samples.SHARED),
    "xlsx": _instance(
        "i.xlsx", lambda: {"i.xlsx": _DATED_BOOK}, partial(written, samples.MATRIX, "i.xlsx")
    ),
    "csv-2": _instance("", lambda: samples.RULES, lambda: samples.DATED_RULES),
    "xlsx-2": _instance(
        "i.xlsx", lambda: {"i.xlsx": _RULES_BOOK}, partial(written, samples.HALL, "i.xlsx")
    ),
    "site-2": _instance("p.xer", lambda: {"p.xer": samples.XER} | _RULED_SITE, site="."),
    "xer": _instance("p.xer", lambda: {"p.xer": samples.XER} | _SITE, site="locations.csv"),
    "ms-project": _instance(
        "p.xml", lambda: {"p.xml": samples.MS_PROJECT} | _SITE, site="locations.csv"
    ),
    "project": _project("p.json", *samples.PROJECTS),
    "project-csv": _project("", samples.PROJECT_TABLES),
    "project-xlsx": _project("p.xlsx", samples.workbook(samples.PROJECT_TABLES)),
    "sm": _project("p.sm", samples.PSPLIB),
    "rcp": _project("p.rcp", samples.PATTERSON),
    "shop": _shop("s.json", samples.SHOP),
    "shop-csv": _shop("", samples.SHOP_TABLES),
    "shop-text": _shop("s.txt", *samples.SHOP_TEXTS),
    "machine": _machine("m.json", samples.MACHINE),
    "machine-csv": _machine("", samples.MACHINE_TABLES),
    "machine-text": _machine("m.dat", samples.MACHINE_TEXT),
    "reference": lambda _: ({"best.csv": samples.REFERENCE}, _use_reference),
}
TARGETS = {name: partial(case, prepare) for name, prepare in READERS.items()}
