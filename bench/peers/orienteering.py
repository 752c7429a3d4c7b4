"""Solves the orienteering instances on standard input with PyVRP or OR-Tools.

Building a peer's model is not counted against its time limit.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from typing import TypedDict

import numpy as np


class Instance(TypedDict):
    travel: list[list[int]]
    profit: list[int]
    budget: int


Search = Callable[[], list[int]]


def prepare_pyvrp(instance: Instance, seconds: float, seed: int) -> Search:
    """Optional clients with prizes, and one vehicle with a maximum distance."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    travel, profit = np.array(instance["travel"]), instance["profit"]
    # Prizes outweigh distance, which then only guides the search, and stay within the penalties' range.
    scale = max(1, round(20 * instance["budget"] / sum(profit)))
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in profit],
        [pyvrp.Client(node, prize=scale * profit[node], required=False) for node in range(1, len(profit))],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(1, max_distance=instance["budget"])],
        [travel],
        [np.zeros_like(travel)],
    )
    # Penalties start half-way to their maximum, and one second is too short to come down from the default.
    params = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(solutions_between_updates=50, max_penalty=200))

    def search() -> list[int]:
        best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False, params=params).best
        return [visit.idx + 1 for route in best.routes() for visit in route if visit.is_client()]

    return search


def prepare_ortools(instance: Instance, seconds: float, seed: int) -> Search:
    """A penalty for each dropped node, a distance dimension, and guided local search."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    profit = instance["profit"]
    manager = pywrapcp.RoutingIndexManager(len(profit), 1, 0)
    routing = pywrapcp.RoutingModel(manager)
    transit = routing.RegisterTransitMatrix(instance["travel"])
    routing.SetArcCostEvaluatorOfAllVehicles(transit)
    routing.AddDimension(transit, 0, instance["budget"], True, "distance")
    scale = max(1, round(20 * instance["budget"] / sum(profit)))
    for node in range(1, len(profit)):
        routing.AddDisjunction([manager.NodeToIndex(node)], scale * profit[node])
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    # The search has no seed, so runs differ by their first solution.
    first = routing_enums_pb2.FirstSolutionStrategy
    parameters.first_solution_strategy = [first.PATH_CHEAPEST_ARC, first.PARALLEL_CHEAPEST_INSERTION][
        seed % 2
    ]
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    routing.CloseModelWithParameters(parameters)

    def search() -> list[int]:
        solution = routing.SolveWithParameters(parameters)
        stops: list[int] = []
        index = routing.Start(0)
        while solution and not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            stops.append(manager.IndexToNode(index))
        return stops

    return search


def main() -> None:
    warnings.simplefilter("ignore")
    job = json.load(sys.stdin)
    prepare = {"pyvrp": prepare_pyvrp, "ortools": prepare_ortools}[job["peer"]]
    answers = []
    for instance in job["instances"]:
        search = prepare(instance, job["timeLimitMs"] / 1000, job["seed"])
        began = time.perf_counter()
        stops = search()
        answers.append({"stops": stops, "ms": 1000 * (time.perf_counter() - began)})
    print(json.dumps(answers))


if __name__ == "__main__":
    main()
