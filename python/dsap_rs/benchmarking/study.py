"""A benchmark: does the runs that its folder lacks, and writes their plans, tables and plots."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any
from urllib.parse import quote

from dsap_rs.benchmarking.findings import Findings, best_costs, table_files
from dsap_rs.benchmarking.inputs import Case, Inputs, Variant
from dsap_rs.benchmarking.journal import Journal, Key, Run, open_journal
from dsap_rs.errors import DsapError, InfeasibleError, InputError, NoPlanError
from dsap_rs.formats import atomic, write
from dsap_rs.formats.paths import reporting
from dsap_rs.model import Plan
from dsap_rs.search.runner import MOST_THREADS, checked_limits, integer, number
from dsap_rs.solve.result import Result
from dsap_rs.workers.pool import LocalPool, Lost, Outcome, Pool, Task, gather, jobs_for, version

_Entry = tuple[Case, Variant, int]
_LONGEST_FILE_NAME = 200


@dataclass(frozen=True)
class Ending:
    """How `Study.run` ended. `lost` has the runs that gave no outcome, to be tried next time."""

    findings: Findings
    interrupted: bool
    lost: Mapping[Key, Lost]

    def check(self) -> None:
        """Raise DsapError if runs were lost."""
        if self.lost:
            first = [f"{i}, {m}, seed {s}: {why}" for (i, m, s), why in self.lost.items()][:3]
            summary = f"{len(self.lost)} of the runs were lost; the rest are kept, so run it again"
            raise DsapError("\n".join([summary, *first]))


class Study:
    """Checks its arguments before anything is written."""

    def __init__(
        self,
        inputs: Inputs,
        seeds: int,
        time_limit: float | None,
        iterations: int | None,
        threads: int,
        jobs: int | None,
        target: float,
    ) -> None:
        self._inputs = inputs
        self._seeds = range(integer("seeds", seeds, 1, 10**5))
        self._target = number("target", target, 0, 10**4)
        self._threads = integer("threads", threads, 1, MOST_THREADS)
        self._jobs = jobs_for(self._threads) if jobs is None else integer("jobs", jobs, 1, 1024)
        self._limits = checked_limits(time_limit, iterations)
        self._settings = {**self._limits, "threads": self._threads, "version": version()}

    def run(self, pool: Pool | None, progress: Callable[[int, int], object] | None) -> Ending:
        """Do the runs that the folder lacks, on `pool` or on this machine, and report on all."""
        inputs, folder = self._inputs, self._inputs.folder
        with open_journal(folder) as journal:
            self._refuse_mixing(journal)
            entries = {
                _key(each): each for each in product(inputs.cases, inputs.variants, self._seeds)
            }
            to_do = [entry for key, entry in entries.items() if key not in journal.runs]
            # Seed by seed, so that a benchmark that is cut short has treated all methods alike.
            to_do.sort(key=lambda entry: entry[2])
            others = len(journal.runs) - (len(entries) - len(to_do))
            lost: dict[Key, Lost] = {}
            best = best_costs(journal.runs.values())

            def receive(entry: _Entry, outcome: Outcome | Lost) -> None:
                if isinstance(outcome, Result) and outcome.interrupted:
                    outcome = None
                if outcome is None or isinstance(outcome, Lost):
                    lost[_key(entry)] = outcome or Lost("its worker was interrupted")
                    return
                name = entry[0].name
                if isinstance(outcome, Result) and outcome.cost < best.get(name, math.inf):
                    _write_plan(outcome.plan, folder / "plans", name)
                    best[name] = outcome.cost
                journal.add(self._record(entry, outcome))

            def goes_on() -> bool:
                if progress is not None:
                    progress(len(journal.runs) - others, len(entries))
                return True

            with nullcontext(pool) if pool else LocalPool(self._jobs) as workers:
                interrupted = gather(workers, self._tasks(to_do), receive, goes_on)
            runs = [journal.runs[key] for key in entries if key in journal.runs]
            methods = [variant.label for variant in inputs.variants]
            findings = Findings(
                runs,
                len(entries),
                methods,
                self._settings,
                inputs.known,
                self._target,
                inputs.passed_over,
            )
            if runs:
                _write_files(table_files(findings), folder)
            if runs and not interrupted:
                from dsap_rs.benchmarking import plots  # Matplotlib is slow to import.

                _write_files(plots.render(findings), folder)
        return Ending(findings, interrupted, lost)

    def _tasks(self, entries: Sequence[_Entry]) -> Iterator[tuple[_Entry, Task]]:
        for case, variant, seed in entries:
            options = {"method": variant.method, "parameters": variant.given, "seed": seed}
            task = Task(case.instance, options | {"threads": self._threads}, self._limits, True)
            yield (case, variant, seed), task

    def _record(self, entry: _Entry, outcome: Result | InputError | NoPlanError) -> Run:
        case, variant, seed = entry
        run = partial(
            Run,
            instance=case.name,
            method=variant.label,
            seed=seed,
            settings=self._settings,
            parameters=_as_stored(variant.parameters),
            digest=case.digest,
        )
        if isinstance(outcome, InputError):
            return run(status="refused", message=str(outcome))
        if isinstance(outcome, NoPlanError):
            status = "infeasible" if isinstance(outcome, InfeasibleError) else "no plan"
            return run(status=status, message=str(outcome))
        # The search's own costs may be rounded.
        *earlier, (found, _) = outcome.history
        return run(
            status=outcome.status,
            cost=outcome.cost,
            lower_bound=outcome.lower_bound,
            seconds=round(outcome.runtime, 6),
            iterations=outcome.iterations,
            history=[(round(time, 6), cost) for time, cost in (*earlier, (found, outcome.cost))],
        )

    def _refuse_mixing(self, journal: Journal) -> None:
        digests = {case.name: case.digest for case in self._inputs.cases}
        parameters = {each.label: _as_stored(each.parameters) for each in self._inputs.variants}
        differences = []
        for run in journal.runs.values():
            differences += [
                f"{name.replace('_', ' ')} {_stated(run.settings.get(name))}, not {_stated(value)}"
                for name, value in self._settings.items()
                if run.settings.get(name) != value
            ]
            if digests.get(run.instance, run.digest) != run.digest:
                differences.append(f"another instance by the name {run.instance!r}")
            if parameters.get(run.method, run.parameters) != run.parameters:
                differences.append(f"other parameters for {run.method}")
        if differences:
            remedy = "go on as they were made, or name a new folder"
            raise InputError(
                *(f"{journal.path}: its runs had {d}; {remedy}" for d in dict.fromkeys(differences))
            )


def _write_files(files: Mapping[str, bytes], folder: Path) -> None:
    with reporting(folder, "written"):
        atomic.write_bytes({folder / name: content for name, content in files.items()})


def _write_plan(plan: Plan, folder: Path, name: str) -> None:
    """An instance's cheapest plan is the evidence for a new best known cost."""
    stem = "".join(each if each.isalnum() else quote(each, safe=" ") for each in name)
    if len(stem.encode()) > _LONGEST_FILE_NAME:
        stem = f"{stem[:40]}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
    with reporting(folder, "written"):
        folder.mkdir(exist_ok=True)
    write(plan, folder / f"{stem}.plan.json")


def _key(entry: _Entry) -> Key:
    return entry[0].name, entry[1].label, entry[2]


def _as_stored(parameters: Mapping[str, Any]) -> Any:
    return json.loads(json.dumps(parameters))


def _stated(value: object) -> str:
    return "none" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
