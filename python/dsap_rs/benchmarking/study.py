"""A benchmark: which runs it has, which of them are still to do, and their keeping."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from dsap_rs.benchmarking.best_plans import BestPlans
from dsap_rs.benchmarking.cases import Case
from dsap_rs.benchmarking.figures import Findings
from dsap_rs.benchmarking.files import write_plots, write_tables
from dsap_rs.benchmarking.journal import Journal, open_journal
from dsap_rs.benchmarking.run import Key, Run
from dsap_rs.benchmarking.variants import Variant
from dsap_rs.errors import DsapError, InfeasibleError, InputError, NoPlanError
from dsap_rs.search.arguments import MOST_THREADS, checked_limits, integer, number
from dsap_rs.solve.result import Result
from dsap_rs.workers.local import LocalPool, jobs_for
from dsap_rs.workers.pool import Lost, Pool, gather
from dsap_rs.workers.task import Outcome, Task, version

_Entry = tuple[Case, Variant, int]


@dataclass(frozen=True)
class Ending:
    """How a sitting ended. `lost` has the runs that gave no outcome, which the next one tries."""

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
        cases: Sequence[Case],
        passed_over: Sequence[str],
        variants: Sequence[Variant],
        known: Mapping[str, float] | None,
        *,
        seeds: int,
        time_limit: float | None,
        iterations: int | None,
        threads: int,
        jobs: int | None,
        target: float,
    ) -> None:
        self._cases, self._passed_over, self._variants = cases, passed_over, variants
        self._seeds = range(integer("seeds", seeds, 1, 10**5))
        self._target = number("target", target, 0, 10**4)
        self._threads = integer("threads", threads, 1, MOST_THREADS)
        self._jobs = jobs_for(self._threads) if jobs is None else integer("jobs", jobs, 1, 1024)
        self._limits = checked_limits(time_limit, iterations)
        self._settings = {**self._limits, "threads": self._threads, "version": version()}
        self._known = {} if known is None else _matched(cases, known)

    def run(
        self, folder: Path, pool: Pool | None, progress: Callable[[int, int], object] | None
    ) -> Ending:
        """Do the runs that `folder` lacks, on `pool` or else on this machine, and report on all."""
        with open_journal(folder) as journal:
            self._refuse_mixing(journal)
            keys = list(map(_key, product(self._cases, self._variants, self._seeds)))
            # Seed by seed, so that a benchmark that is cut short has treated all methods alike.
            entries = product(self._seeds, self._cases, self._variants)
            to_do = [
                (c, v, seed) for seed, c, v in entries if _key((c, v, seed)) not in journal.runs
            ]
            others = len(journal.runs) - (len(keys) - len(to_do))
            lost: dict[Key, Lost] = {}
            plans = BestPlans(folder / "plans", journal)

            def receive(entry: _Entry, outcome: Outcome | Lost) -> None:
                if isinstance(outcome, Result) and outcome.interrupted:
                    outcome = None
                if outcome is None or isinstance(outcome, Lost):
                    lost[_key(entry)] = outcome or Lost("its worker was interrupted")
                    return
                if isinstance(outcome, Result):
                    plans.offer(entry[0].name, outcome)
                journal.add(self._record(entry, outcome))

            def goes_on() -> bool:
                if progress is not None:
                    progress(len(journal.runs) - others, len(keys))
                return True

            with nullcontext(pool) if pool else LocalPool(self._jobs) as workers:
                interrupted = gather(workers, self._tasks(to_do), receive, goes_on)
            findings = self._findings([journal.runs[k] for k in keys if k in journal.runs], keys)
            if findings.runs:
                write_tables(findings, folder)
                if not interrupted:
                    write_plots(findings, folder)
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

    def _findings(self, runs: Sequence[Run], keys: Sequence[Key]) -> Findings:
        methods = [variant.label for variant in self._variants]
        return Findings(
            runs, len(keys), methods, self._settings, self._known, self._target, self._passed_over
        )

    def _refuse_mixing(self, journal: Journal) -> None:
        digests = {case.name: case.digest for case in self._cases}
        parameters = {each.label: _as_stored(each.parameters) for each in self._variants}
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


def _matched(cases: Sequence[Case], known: Mapping[str, float]) -> dict[str, float]:
    costs = {case.name: known[case.name] for case in cases if case.name in known}
    if not costs:
        raise InputError(
            f"the reference has a cost for none of the instances; name them as in {cases[0].name!r}"
        )
    return costs


def _key(entry: _Entry) -> Key:
    return entry[0].name, entry[1].label, entry[2]


def _as_stored(parameters: Mapping[str, Any]) -> Any:
    return json.loads(json.dumps(parameters))


def _stated(value: object) -> str:
    return "none" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
