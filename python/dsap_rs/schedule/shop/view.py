"""What is shown of a job shop's schedule."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from dsap_rs.model.schedule import Schedule
from dsap_rs.model.wording import counted
from dsap_rs.report.page import Figure, amount
from dsap_rs.report.tables import Cell, Table
from dsap_rs.schedule.shop import rules
from dsap_rs.schedule.shop.model import Shop
from dsap_rs.schedule.shop.rules import Visit
from dsap_rs.schedule.view import Bar, Gantt, Profile, Row, Style, View

Queues = Mapping[str, Sequence[Visit]]

_SIGNAL_WIDTH = 60


def view(shop: Shop, schedule: Schedule) -> View:
    """A machine is idle whenever it does no work between time 0 and the makespan."""
    jobs, end = rules.by_job(shop, schedule.starts), rules.objective(shop, schedule)
    queues = rules.by_machine(shop, jobs)
    idle = {machine: end - _work(visits) for machine, visits in queues.items()}
    critical, total = _critical(jobs, queues, end), sum(idle.values())
    share = f"{total / (end * len(idle) or 1):.0%} of the machines' time"
    return View(
        scope=", ".join(
            map(counted, map(len, (jobs, queues, shop.operations)), ("job", "machine", "operation"))
        ),
        aim="Makespan",
        figures=[Figure("Idle time", amount(total), share)],
        charts=_charts(jobs, queues, idle, critical),
        legend=[("underlined", "Critical: any delay moves the end")],
        timetable=_timetable(jobs, critical),
        summaries=[_machine_table(queues, idle, end)],
        load_heading=("Busy and idle", "Each machine's signal is high while it works."),
        text_chart=_signals(queues, end),
    )


def _work(visits: Sequence[Visit]) -> int:
    return sum(visit.operation.duration for visit in visits)


def _critical(jobs: Sequence[Sequence[Visit]], queues: Queues, end: int) -> set[str]:
    """The labels of the visits from which work runs without a gap to the end."""
    before: dict[str, list[Visit]] = {}
    for earlier, later in (pair for each in (*jobs, *queues.values()) for pair in pairwise(each)):
        if earlier.end == later.start:
            before.setdefault(later.label, []).append(earlier)
    found, waiting = set(), [job[-1] for job in jobs if job[-1].end == end]
    while waiting:
        if (label := waiting.pop().label) not in found:
            found.add(label)
            waiting += before.get(label, ())
    return found


def _charts(
    jobs: Sequence[Sequence[Visit]], queues: Queues, idle: Mapping[str, int], critical: set[str]
) -> list[Gantt]:
    job_tints = {job[0].operation.job: index for index, job in enumerate(jobs)}
    machine_tints = {machine: index for index, machine in enumerate(queues)}

    def bar(visit: Visit, text: str, tints: Mapping[str, int]) -> Bar:
        what, where = visit.operation.name, visit.operation.machine
        lines = (visit.label, what, f"{where}, {visit.start} to {visit.end}")
        title, is_critical = "\n".join(filter(None, lines)), visit.label in critical
        style: Style = "underlined" if is_critical else "plain"
        return Bar(visit.start, visit.end, text, title, style, tints[text])

    machine_rows, signals = [], []
    for machine, visits in queues.items():
        note = f"idle {amount(idle[machine])}"
        machine_rows.append(
            Row(machine, [bar(v, v.operation.job, job_tints) for v in visits], note)
        )
        signals.append(Profile(machine, 1, [(v.start, v.end, 1) for v in visits], note))
    job_rows = [
        Row(name, [bar(v, v.operation.machine, machine_tints) for v in job])
        for name, job in zip(job_tints, jobs, strict=True)
    ]
    return [Gantt(machine_rows, signals, "By machine"), Gantt(job_rows, signals, "By job")]


def _timetable(jobs: Sequence[Sequence[Visit]], critical: set[str]) -> Table:
    visits = sorted((visit for job in jobs for visit in job), key=lambda at: (at.start, at.end))
    is_named = any(visit.operation.name for visit in visits)
    header = ["Job", "Step", *["Name"] * is_named, "Machine", "Start", "End", "Duration"]
    rows = []
    for visit in visits:
        each, mark = visit.operation, "yes" if visit.label in critical else None
        what: list[Cell] = [each.job, visit.step, *[each.name] * is_named, each.machine]
        rows.append([*what, visit.start, visit.end, each.duration, mark])
    return Table("Operations", [*header, "Critical"], rows)


def _machine_table(queues: Queues, idle: Mapping[str, int], end: int) -> Table:
    rows: list[list[Cell]] = []
    for machine, visits in queues.items():
        work = _work(visits)
        between = sum(later.start - earlier.end for earlier, later in pairwise(visits))
        use = round(100 * work / end) if work else 0
        rows.append([machine, len(visits), work, idle[machine], between, use])
    return Table(
        "Machines", ["Machine", "Operations", "Busy", "Idle", "Idle between", "Use %"], rows
    )


def _signals(queues: Queues, end: int) -> Table | None:
    """A letter for each period, or for several if they are too many."""
    if not end:
        return None
    scale = -(-end // _SIGNAL_WIDTH)
    key = "# busy, . idle" + f", + both; {amount(scale)} periods each" * (scale > 1)
    rows: list[list[Cell]] = [
        [machine, "".join(_signal(visits, end, scale))] for machine, visits in queues.items()
    ]
    return Table("Signals", ["Machine", f"Signal ({key})"], rows)


def _signal(visits: Sequence[Visit], end: int, scale: int) -> Iterator[str]:
    busy = dict.fromkeys(range(0, end, scale), 0)
    for visit in visits:
        for time in range(visit.start - visit.start % scale, visit.end, scale):
            busy[time] += min(visit.end, time + scale) - max(visit.start, time)
    for time, periods in busy.items():
        yield "#" if periods == min(scale, end - time) else "+" if periods else "."
