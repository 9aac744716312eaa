"""The cheapest plan of each instance: the evidence for a new best known cost."""

import hashlib
from pathlib import Path
from urllib.parse import quote

import dsap_rs
from dsap_rs.benchmarking.journal import Journal, writing
from dsap_rs.solve.result import Result

_LONGEST_NAME = 200


class BestPlans:
    """A folder with a file for each instance."""

    def __init__(self, folder: Path, journal: Journal) -> None:
        self._folder = folder
        costs = [(run.cost, run.instance) for run in journal.runs.values() if run.cost is not None]
        self._costs = {name: cost for cost, name in sorted(costs, reverse=True)}

    def offer(self, name: str, result: Result) -> None:
        """Write its plan if none so far is as cheap."""
        if name not in self._costs or result.cost < self._costs[name]:
            with writing(self._folder):
                self._folder.mkdir(exist_ok=True)
            dsap_rs.write(result.plan, self._folder / f"{_file_name(name)}.plan.json")
            self._costs[name] = result.cost


def _file_name(name: str) -> str:
    safe = "".join(each if each.isalnum() else quote(each, safe=" ") for each in name)
    if len(safe.encode()) <= _LONGEST_NAME:
        return safe
    return f"{safe[:40]}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
