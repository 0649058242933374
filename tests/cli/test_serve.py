import json

from ..helpers import STEPS, linear


def test_serve(eflh):
    start = {k: v for k, v in STEPS.items() if k != "losses"} | {"op": "start", "G": 1}
    messages = [start, {"op": "update", "loss": linear(0.5)}, {"op": "predict"}, {"op": "predikt"}]
    outcome = eflh("serve", stdin="\n".join(map(json.dumps, messages)).encode())
    assert [reply.get("x", reply) for reply in outcome.lines] == [{"ok": True}] * 2 + [["-1/4"]]
    assert outcome.refused("line 4", "did you mean 'predict'")
