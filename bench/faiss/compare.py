#!/usr/bin/python3
"""Times FAISS's IndexBinaryMultiHash and `soundtoll bench search` on the same random fingerprints.

Needs Debian's python3-faiss. For each bit error rate it prints the fastest FAISS setting that finds
at least 99.9%, and how many times faster Soundtoll is. A miss is timed on the settings that qualify
at 20%, since an index cannot know beforehand that a query will miss.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import faiss
import numpy as np

BITS = 4096
ACCEPT_BITS = 1024
RECALL = 0.999
MISS = 0.5
ERROR_RATES = (0.02, 0.1, 0.2, MISS)
TABLES_AND_BITS = ((8, 20), (8, 24), (16, 20), (16, 24), (32, 20), (64, 20), (112, 20))
MAX_FLIPS = 2
LAUNCHER = Path(__file__).resolve().parents[2] / "soundtoll"


def noisy_copies(stored, rate, count, random):
    sources = random.integers(0, len(stored), count)
    queries = stored[sources] ^ np.packbits(random.random((count, BITS)) < rate, axis=1)
    return queries, np.full(count, -1) if rate == MISS else sources


def time_soundtoll(stored, query_sets):
    with tempfile.TemporaryDirectory() as folder:
        stored.tofile(f"{folder}/stored")
        command = [LAUNCHER, "bench", "search", "--json", "--fingerprints", f"{folder}/stored"]
        for rate, (queries, _) in query_sets.items():
            queries.tofile(f"{folder}/{rate}")
            command += ["--queries", f"{folder}/{rate}"]
        lines = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    return {
        rate: (line["mean_ms"], np.mean(line["answers"] == query_sets[rate][1]))
        for rate, line in zip(query_sets, map(json.loads, lines))
    }


def search(index, queries, sources):
    """One batched call, which spares FAISS the cost of Python."""
    start = time.perf_counter()
    distances, found = index.search(queries, 1)
    millis = (time.perf_counter() - start) * 1000 / len(queries)
    answers = np.where(distances[:, 0] <= ACCEPT_BITS, found[:, 0], -1)
    return millis, np.mean(answers == sources)


def time_faiss(stored, query_sets, warm_up):
    """For each rate, the (ms, right, setting) of the fastest setting that is good enough."""
    best = {}
    for tables, bits in TABLES_AND_BITS:
        index = faiss.IndexBinaryMultiHash(BITS, tables, bits)
        index.add(stored)
        for rate in ERROR_RATES[:-1]:
            for index.nflip in range(MAX_FLIPS + 1):
                setting = f"{tables} tables of {bits} bits, {index.nflip} flips"
                sample = search(index, *warm_up[rate])
                if rate in best and sample[0] > 2 * best[rate][0]:
                    break
                if sample[1] < 0.97:
                    continue
                results = {rate: search(index, *query_sets[rate])}
                print(setting, rate, results[rate], file=sys.stderr)
                if results[rate][1] >= RECALL:
                    if rate == ERROR_RATES[-2]:
                        results[MISS] = search(index, *query_sets[MISS])
                    for key, result in results.items():
                        best[key] = min(best.get(key, (np.inf,)), (*result, setting))
                    break
    return best


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tracks", type=int, default=1_000_000)
    parser.add_argument("--queries", type=int, default=2000)
    arguments = parser.parse_args()
    faiss.omp_set_num_threads(1)
    random = np.random.default_rng(1)
    stored = random.integers(0, 256, (arguments.tracks, BITS // 8), dtype=np.uint8)
    query_sets = {r: noisy_copies(stored, r, arguments.queries, random) for r in ERROR_RATES}
    warm_up = {r: noisy_copies(stored, r, 100, random) for r in ERROR_RATES}
    ours = time_soundtoll(stored, query_sets)
    theirs = time_faiss(stored, query_sets, warm_up)
    for rate, (millis, right) in ours.items():
        line = {"bit_error_rate": rate, "soundtoll_ms": millis, "soundtoll_right": right}
        if rate in theirs:
            line.update(zip(("faiss_ms", "faiss_right", "faiss_setting"), theirs[rate]))
            line["times_faiss"] = line["faiss_ms"] / millis
        print(json.dumps(line))


if __name__ == "__main__":
    main()
