"""How many threads to use."""

import os
from collections.abc import Iterator
from functools import cache


def thread_count() -> int:
    """The CPUs that this process may use, capped by its quota and by PRIMEWITNESS_THREADS."""
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    cpus = min([cpus or 1, *cgroup_quotas()])
    cap = os.environ.get("PRIMEWITNESS_THREADS", "").strip()
    if not cap:
        return cpus
    if not (cap.isascii() and cap.isdigit() and len(cap) < 10 and int(cap) > 0):
        raise ValueError(f"PRIMEWITNESS_THREADS must be a positive whole number, not {cap!r}")
    return min(int(cap), cpus)


@cache
def cgroup_quotas(groups: str = "/proc/self/cgroup", root: str = "/sys/fs/cgroup") -> list[int]:
    """Each CPU quota on this process's cgroups and their parents, rounded up to whole CPUs."""
    quotas = []
    for folder in _cgroup_folders(groups, root):
        words = _read(f"{folder}/cpu.max").split()  # Version 2, or else version 1.
        words = words or [_read(f"{folder}/cpu.cfs_{part}_us") for part in ("quota", "period")]
        if len(words) == 2 and all(word.isdecimal() and int(word) > 0 for word in words):
            quotas.append(-(-int(words[0]) // int(words[1])))
    return quotas


def _cgroup_folders(groups: str, root: str) -> Iterator[str]:
    """In a container the path may be the host's, and the container's own group is the root."""
    for line in _read(groups).splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if controllers == "" or "cpu" in controllers.split(","):
            parts = path.rstrip("/").split("/")
            for depth in range(len(parts)):
                yield "/".join([root, "cpu" if controllers else "", *parts[1 : depth + 1]])


def _read(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read()).strip()
    except OSError:
        return ""
