"""Solves the orienteering instances on standard input with PyVRP or OR-Tools.

Building a peer's model is not counted against its time limit.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from typing import NotRequired, TypedDict

import numpy as np


class Schedule(TypedDict):
    """A visit must begin from `earliest` to `latest`."""

    stay: list[int]
    earliest: list[int]
    latest: list[int]


class Instance(TypedDict):
    travel: list[list[int]]
    profit: list[int]
    budget: int
    days: int
    end: int
    schedule: NotRequired[Schedule]


# Returns each day's stops, without the endpoints.
Search = Callable[[], list[list[int]]]


def prizes_of(instance: Instance, weight: int) -> dict[int, int]:
    """Prizes add up to about `weight` times all days' budgets, so that distance only guides the search."""
    profit = instance["profit"]
    scale = max(1, round(weight * instance["days"] * instance["budget"] / sum(profit)))
    return {node: scale * profit[node] for node in range(1, len(profit)) if node != instance["end"]}


def prepare_pyvrp(instance: Instance, seconds: float, seed: int, weight: int) -> Search:
    """Optional clients with prizes, and a vehicle for each day with a maximum distance or a latest return."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    travel, schedule = np.array(instance["travel"]), instance.get("schedule")
    prizes = prizes_of(instance, weight)
    nodes = list(prizes)

    def timing(node: int) -> dict[str, int]:
        if not schedule:
            return {}
        return {
            "service_duration": schedule["stay"][node],
            "tw_early": schedule["earliest"][node],
            "tw_late": schedule["latest"][node],
        }

    depots = [pyvrp.Depot(node) for node in sorted({0, instance["end"]})]
    limit = {"tw_late" if schedule else "max_distance": instance["budget"]}
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in travel],
        [pyvrp.Client(node, prize=prizes[node], required=False, **timing(node)) for node in nodes],
        depots,
        [pyvrp.VehicleType(instance["days"], end_depot=len(depots) - 1, **limit)],
        [travel],
        [travel if schedule else np.zeros_like(travel)],
    )
    # Penalties start half-way to their maximum, and one second is too short to come down from the default.
    penalty = pyvrp.PenaltyParams(solutions_between_updates=50, max_penalty=10 * weight)
    params = pyvrp.SolveParams(penalty=penalty)

    def search() -> list[list[int]]:
        best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False, params=params).best
        return [[nodes[visit.idx] for visit in route if visit.is_client()] for route in best.routes()]

    return search


def prepare_ortools(instance: Instance, seconds: float, seed: int, weight: int) -> Search:
    """A penalty for each dropped node, a dimension for distance or time, and guided local search."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    travel, budget, days = instance["travel"], instance["budget"], instance["days"]
    schedule, prizes = instance.get("schedule"), prizes_of(instance, weight)
    manager = pywrapcp.RoutingIndexManager(len(travel), days, [0] * days, [instance["end"]] * days)
    routing = pywrapcp.RoutingModel(manager)
    transit = routing.RegisterTransitMatrix(travel)
    routing.SetArcCostEvaluatorOfAllVehicles(transit)
    if schedule:
        stay_and_leg = [[stay + leg for leg in row] for stay, row in zip(schedule["stay"], travel)]
        routing.AddDimension(routing.RegisterTransitMatrix(stay_and_leg), budget, budget, True, "time")
        clock = routing.GetDimensionOrDie("time")
        for node in prizes:
            begins = clock.CumulVar(manager.NodeToIndex(node))
            begins.SetRange(schedule["earliest"][node], schedule["latest"][node])
    else:
        routing.AddDimension(transit, 0, budget, True, "distance")
    if instance["end"] != 0:
        # Otherwise a day's first stop would have to pay for the whole way from the start to the end.
        for day in range(days):
            routing.SetVehicleUsedWhenEmpty(True, day)
    for node, prize in prizes.items():
        routing.AddDisjunction([manager.NodeToIndex(node)], prize)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    # The search has no seed, so runs differ by their first solution.
    first = routing_enums_pb2.FirstSolutionStrategy
    parameters.first_solution_strategy = [first.PATH_CHEAPEST_ARC, first.PARALLEL_CHEAPEST_INSERTION][
        seed % 2
    ]
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    routing.CloseModelWithParameters(parameters)

    def stops_of(solution: pywrapcp.Assignment, day: int) -> list[int]:
        stops: list[int] = []
        index = routing.Start(day)
        while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            stops.append(manager.IndexToNode(index))
        return stops

    def search() -> list[list[int]]:
        solution = routing.SolveWithParameters(parameters)
        return [stops_of(solution, day) for day in range(days)] if solution else []

    return search


def main() -> None:
    warnings.simplefilter("ignore")
    job = json.load(sys.stdin)
    prepare = {"PyVRP": prepare_pyvrp, "OR-Tools": prepare_ortools}[job["peer"]]
    answers = []
    for instance in job["instances"]:
        search = prepare(instance, job["timeLimitMs"] / 1000, job["seed"], job["prizeWeight"])
        began = time.perf_counter()
        routes = search()
        answers.append({"routes": routes, "ms": 1000 * (time.perf_counter() - began)})
    print(json.dumps(answers))


if __name__ == "__main__":
    main()
