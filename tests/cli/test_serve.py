import json

from ..helpers import STEPS, linear


def test_serve(eflh):
    start = {k: v for k, v in STEPS.items() if k != "losses"} | {"op": "start", "G": 1}
    messages = [start, {"op": "update", "loss": linear(0.5)}, {"op": "predict"}, {"op": "predikt"}]
    outcome = eflh("serve", stdin="\n".join(map(json.dumps, messages)).encode())
    started, updated, predicted = outcome.lines
    assert started == {"ok": True, "warm_start": True}
    assert (updated, predicted["x"]) == ({"ok": True}, ["-1/4"])
    assert outcome.refused("line 4", "did you mean 'predict'")
