"""The memory that Linux's control groups leave."""

import pytest

from bop.support import memory

V2 = {"memory.max": "{limit}", "memory.stat": "file 9\nanon {used}"}
V1 = {"memory.limit_in_bytes": "{limit}", "memory.stat": "cache 9\ntotal_rss {used}"}


@pytest.mark.parametrize(
    ("membership", "files", "groups", "free"),
    [
        ("0::/", V2, {"": (900, 100)}, 800),
        ("0::/jobs/mine", V2, {"jobs": (900, 700), "jobs/mine": (500, 100), "jobs/other": (5, 1)}, 200),
        ("0::/jobs/mine", V2, {"jobs": ("max", 700), "jobs/mine": (500, 100)}, 400),
        ("3:cpu:/x\n2:memory:/jobs/mine", V1, {"memory/jobs/mine": (500, 200), "memory/x": (5, 1)}, 300),
        ("2:memory:/docker/seen-from-outside", V1, {"memory": (700, 100)}, 600),
    ],
)
def test_the_tightest_group_around_the_process_counts(tmp_path, monkeypatch, membership, files, groups, free):
    monkeypatch.setattr(memory, "_ROOT", tmp_path)
    (tmp_path / "proc/self").mkdir(parents=True)
    (tmp_path / "proc/self/cgroup").write_text(membership)
    for group, (limit, used) in groups.items():
        (folder := tmp_path / "sys/fs/cgroup" / group).mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text.format(limit=limit, used=used))
    assert memory.free_bytes() == free
