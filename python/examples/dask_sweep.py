"""Egress time against stress, on a Dask cluster. Needs `pip install "dask[distributed]"`."""

from collections.abc import Iterable

import throng
from dask.distributed import Client


def egress_times(client: Client, scenario: throng.Scenario, stresses: Iterable[float]) -> list[float | None]:
    versions = [scenario.set("model.stress", stress) for stress in stresses]
    return [summary["egress_time"] for summary in client.gather(client.map(throng.Scenario.run, versions))]


if __name__ == "__main__":
    # Give a scheduler's address instead, to use a cluster whose workers have the package.
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as local:
        levels = [0.0, 0.25, 0.5, 0.75, 1.0]
        for level, seconds in zip(levels, egress_times(local, throng.load("rooms/two_exits.ron"), levels)):
            print(level, seconds)
