"""Work in the link itself."""

from urllib.parse import urlencode

from bop.work import inline
from bop.work.model import Edits, Source, Work


def test_a_link_is_measured_as_it_is_sent():
    def sent(name):
        return urlencode(
            inline.spelt(Work(Source(("football",)), Edits(labels=dict.fromkeys(map(str, range(180)), name))))
        )

    assert 0 < len(sent("seven77")) < 8000
    assert sent("красный") == ""  # As many letters, but each is sent as six characters.


def test_an_uploads_labels_never_go_into_the_address():
    assert inline.spelt(Work(Source(("upload", "digest")), Edits({"Ann": "secret"}))) == {}
