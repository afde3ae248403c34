from typing import Final, final

from mypy_extensions import i64


@final
class Weights:
    def __init__(self) -> None:
        self.step: i64 = 50
        self.goal: i64 = 50
        self.novel: i64 = 20
        self.grow: i64 = 20
        self.same: i64 = 150
        self.ways: i64 = 70
        self.decay: i64 = 80
        self.credit: i64 = 50
        self.reward: i64 = 50
        self.used: i64 = 50
        self.derived: i64 = 150
        self.ceiling: i64 = 1000
        self.options: i64 = 60
        self.rare: i64 = 10
        self.repeat: i64 = 300
        self.glue: i64 = 60
        self.outer: i64 = 40
        self.inner: i64 = 2
        self.gluecost: i64 = 100
        self.forward: i64 = 300
        self.rounds: i64 = 2
        self.newdv: i64 = 200
        self.cap: i64 = 350
        self.group: i64 = 100000
        self.open: i64 = 0
        self.size: i64 = 0
        self.most: i64 = 120
        self.rootopts: i64 = 4000
        self.fresh: i64 = 0
        self.first: i64 = 400
        self.wider: i64 = 200
        self.ahead: i64 = 150
        self.late: i64 = 40
        self.dearest: i64 = 999
        self.spent: i64 = 0
        self.goals: i64 = 0
        self.x: i64 = 0
        self.y: i64 = 0
        self.z: i64 = 30


W: Final = Weights()
