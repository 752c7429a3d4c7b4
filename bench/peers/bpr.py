"""Fits implicit's BPR to the trips on standard input for each run, and prints its factors and times."""

import json
import sys
import time
from typing import TypedDict

import numpy as np
from implicit.cpu.bpr import BayesianPersonalizedRanking
from scipy.sparse import csr_matrix


class Run(TypedDict):
    dimensions: int
    epochs: int
    learningRate: float
    regularization: float
    seed: int


def fit(matrix: csr_matrix, run: Run, test_users: list[int]) -> dict[str, object]:
    model = BayesianPersonalizedRanking(
        factors=run["dimensions"],
        iterations=run["epochs"],
        learning_rate=run["learningRate"],
        regularization=run["regularization"],
        random_state=run["seed"],
        num_threads=1,
    )
    began = time.perf_counter()
    model.fit(matrix, show_progress=False)
    ms = 1000 * (time.perf_counter() - began)
    return {"ms": ms, "users": model.user_factors[test_users].tolist(), "places": model.item_factors.tolist()}


def main() -> None:
    job = json.load(sys.stdin)
    users, places = zip(*{(trip["user"], place) for trip in job["trips"] for place in trip["places"]})
    matrix = csr_matrix((np.ones(len(users), dtype=np.float32), (users, places)), shape=job["shape"])
    # The first call pays for lazy imports.
    fit(matrix, job["runs"][0], [])
    print(json.dumps([fit(matrix, run, job["testUsers"]) for run in job["runs"]]))


if __name__ == "__main__":
    main()
