def test_schedule(eflh):
    words = ["schedule", "--algorithm", "basic", "--horizon", "2^10", "--round", 5, "--json"]
    lives = [(2, 1, 8), (3, 0, 4), (4, 1, 8), (5, 0, 4)]
    assert eflh(*words).json == {
        "experts": [dict(zip(("born", "level", "lifespan"), l)) for l in lives]
    }
    huge = eflh(
        *[
            "schedule",
            "--algorithm",
            "exp-concave",
            "--epsilon",
            "1/4",
            "--horizon",
            "1e100",
            "--round",
            "1e100",
            "--json",
        ]
    )
    assert max(e["born"] for e in huge.json["experts"]) > 10**100 - 3
