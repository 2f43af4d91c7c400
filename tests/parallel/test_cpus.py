"""Default threads respect a container's CPU quota."""

import pytest

from primewitness.parallel import cpus

V1 = "5:memory:/a\n4:cpu,cpuacct:/docker/a\n"


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/\n", {"cpu.max": "150000 100000\n"}, [2]),
        ("0::/\n", {"cpu.max": "max 100000\n"}, []),
        ("0::/a/b\n", {"a/cpu.max": "5000 100000", "a/b/cpu.max": "400000 100000"}, [1, 4]),
        ("0::/only/on/the/host\n", {"cpu.max": "300000 100000"}, [3]),
        (V1, {"cpu/cpu.cfs_quota_us": "200000\n", "cpu/cpu.cfs_period_us": "100000\n"}, [2]),
        (V1, {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, []),
        ("0::/\n", {"cpu.max": "100000 0"}, []),
        ("nonsense", {"cpu.max": "\0 1 2"}, []),
        (None, {}, []),
    ],
)
def test_reading_quotas(tmp_path, groups, files, expected):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    if groups is not None:
        (tmp_path / "groups").write_text(groups)
    assert cpus.cgroup_quotas(str(tmp_path / "groups"), str(tmp_path)) == expected


@pytest.mark.parametrize(("cap", "expected"), [("", 3), ("2", 2), ("8", 3)])
def test_the_least_limit_holds(monkeypatch, cap, expected):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(cpus, "cgroup_quotas", lambda: [8, 3])
    monkeypatch.setenv("PRIMEWITNESS_THREADS", cap)
    assert cpus.thread_count() == expected
