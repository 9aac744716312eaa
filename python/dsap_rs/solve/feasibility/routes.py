"""From counts of units in places to what each leg does."""

from collections import Counter, defaultdict

from dsap_rs.solve.feasibility.packing import Packing, Stock, Traffic

# Leg, place, start and stop.
Stay = tuple[int, int, int, int]


def routes(packing: Packing, stocks: list[Stock]) -> tuple[list[int], list[Stay]]:
    """The end that each leg takes, and the legs' stays in order of time."""
    traffic = Traffic(packing)
    # By group and then leg, where each unit is and since when.
    waiting: defaultdict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    for group, legs in traffic.standing.items():
        waiting[group] = {leg: (place, 0) for leg, place in legs.items()}
    ends = [0] * len(packing.legs)
    stays = []
    before = traffic.first_stock()
    for period, stock in enumerate([*stocks, {}]):
        changes = {group: (new, gone) for group, new, gone in traffic.changes(period)}
        moved = [group for group, units in stock.items() if units != before.get(group)]
        for group in {*changes, *moved}:
            starting, stopping = changes.get(group, ([], []))
            vacancies = Counter(stock.get(group, ()))
            loose = []
            for leg, (place, since) in list(waiting[group].items()):
                if vacancies[place]:
                    vacancies[place] -= 1
                    continue
                del waiting[group][leg]
                loose.append(leg)
                if since < period:
                    stays.append((leg, place, since, period))
            # New legs fill the vacancies first, so that none changes place unless it must.
            loose += starting
            for place in vacancies.elements():
                waiting[group][loose.pop()] = place, period
            for leg, end in zip(loose, stopping, strict=True):
                ends[leg] = end
        before = stock
    return ends, stays
