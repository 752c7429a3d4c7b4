"""Prints the positive-negative pairs a second of implicit's BPR, for the trips on standard input."""

import json
import sys
import time

import numpy as np
from implicit.cpu.bpr import BayesianPersonalizedRanking
from scipy.sparse import csr_matrix

# An epoch draws one pair for each entry, so many are needed to outweigh the set-up.
EPOCHS = 1000


def pairs_a_second(matrix: csr_matrix, dimensions: int, threads: int) -> float:
    model = BayesianPersonalizedRanking(
        factors=dimensions, iterations=EPOCHS, num_threads=threads, random_state=1
    )
    began = time.perf_counter()
    model.fit(matrix, show_progress=False)
    return EPOCHS * matrix.nnz / (time.perf_counter() - began)


def main() -> None:
    job = json.load(sys.stdin)
    users, places = zip(*{(trip["user"], place) for trip in job["trips"] for place in trip["places"]})
    matrix = csr_matrix((np.ones(len(users), dtype=np.float32), (users, places)))
    rates = [pairs_a_second(matrix, job["dimensions"], job["threads"]) for _ in range(3)]
    print(sorted(rates)[1])


if __name__ == "__main__":
    main()
