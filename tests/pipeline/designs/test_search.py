"""The order of a design's mends, on a ship whose appraisals are given."""

from types import SimpleNamespace

import pytest

from hullfatigue.designs import outcome, search
from hullfatigue.sizing.joints import ALWAYS
from hullfatigue.storage.design import Progress


class WithHiddenFailure(search.Search):
    """One weld fails. Its estimate shows no cure, or shows it passing; its sub-model shows a cure."""

    is_cured, estimate_passes = False, False

    def _appraise(self, data, division, renewal):
        is_estimated = renewal != ALWAYS
        is_met = self.is_cured or (is_estimated and self.estimate_passes)
        self._current = SimpleNamespace(joints=SimpleNamespace(estimated=int(is_estimated)), is_met=is_met)

    def _has_mended(self, parts, penalty):
        self.progress.taken += 1
        self.is_cured = not self._current.joints.estimated
        return self.is_cured

    def _note(self, name):
        self.progress.steps.append({"step": name})


@pytest.mark.parametrize("estimate_passes", [False, True])
def test_what_shows_only_when_every_joint_is_solved_is_still_mended(monkeypatch, estimate_passes):
    monkeypatch.setattr(outcome, "is_met", lambda now: now.is_met)
    design = WithHiddenFailure({}, None, None, None, Progress(recipe="", taken=len(search.PLANS)), None, None)
    design.estimate_passes = estimate_passes
    design._appraise({}, None, search.WHAT_MAY_FAIL)
    design._mend(dict, SimpleNamespace(parts=()))
    assert [each["step"] for each in design.progress.steps] == ["every joint", "mending 1"]
    assert design._current.is_met and not design._current.joints.estimated
