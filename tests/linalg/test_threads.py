"""Work in threads."""

import threading

import pytest

from bop.linalg.threads import in_threads
from bop.support import progress


def test_a_caller_that_waits_for_its_turn_can_be_stopped():
    started, released, done = threading.Event(), threading.Event(), []

    def hold(_):
        started.set()
        released.wait(10)

    def stop(*_):
        raise KeyboardInterrupt

    first = threading.Thread(target=in_threads, args=(hold, 2))
    first.start()
    started.wait(10)
    with progress.listen(stop), pytest.raises(KeyboardInterrupt):
        in_threads(done.append, 2)
    assert first.is_alive() and done == []
    released.set()
    first.join()
    in_threads(done.append, 2)
    assert sorted(done) == [0, 1]
