"""The real desktop, driven by clicks. The visits themselves are in support/desktop.py."""

import pytest

from support.outside import ROOT, in_the_desktop


@pytest.mark.parametrize(
    "visit",
    ["edit", "draw_on_a_geopackage", "section_and_outlet", "tutorial", "leave", "batch_and_model"],
)
def test_a_visit(profile, tmp_path, visit):
    seen = in_the_desktop(
        profile, ROOT / "tests" / "support" / "desktop.py", tmp_path, SUBDRAIN_VISIT=visit
    )
    if seen != "done":
        pytest.fail(seen, pytrace=False)
