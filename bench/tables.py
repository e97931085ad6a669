"""The lines of the report, and their Markdown."""
from dataclasses import dataclass
from typing import ClassVar

from measure import Run

ABSENT = "-"
MAX_GROWTH = 12


def seconds(run: Run | None) -> str:
    if run is None:
        return ABSENT
    if run.capped:
        return f"no answer in {run.seconds:.0f} s"
    return f"{run.seconds * 1000:.0f} ms" if run.seconds < 1 else f"{run.seconds:.2f} s"


def memory(run: Run | None) -> str:
    return f"{run.megabytes:.0f} MB" if run and run.megabytes else ABSENT


def times(ratio: float | None) -> str:
    return ABSENT if ratio is None else f"{ratio:,.{0 if ratio >= 100 else 1}f}×"


@dataclass(frozen=True)
class Race:
    """excc against another command. `speedup` and `max_megabytes` are the target."""
    HEAD: ClassVar[list[str]] = [
        "workload", "time", "memory", "against", "its time", "its memory", "ratio", "target"]
    workload: str
    ours: Run
    rival: str
    theirs: Run | None
    speedup: float | None
    max_megabytes: float | None = None

    def ratio(self) -> float | None:
        return self.theirs.seconds / self.ours.seconds if self.theirs else None

    def cells(self) -> list[str]:
        def phrase(ratio: float) -> str:
            return f"{times(ratio)} as fast" if ratio >= 1 else f"{times(1 / ratio)} the time"

        ratio = self.ratio()
        measured = phrase(ratio) if ratio else ABSENT
        if ratio and self.theirs and self.theirs.capped:
            measured = ("over " if ratio >= 1 else "under ") + measured
        target = phrase(self.speedup) if self.speedup else ABSENT
        if self.max_megabytes:
            target += f", under {self.max_megabytes:g} MB"
        return [self.workload, seconds(self.ours), memory(self.ours), self.rival,
                seconds(self.theirs), memory(self.theirs), measured, target]

    def met(self) -> bool | None:
        ratio = self.ratio()
        if not (ratio and self.speedup and self.theirs):
            return None
        if ratio < self.speedup:
            return None if self.theirs.capped else False
        if self.max_megabytes:
            return self.ours.megabytes < self.max_megabytes if self.ours.megabytes else None
        return True


@dataclass(frozen=True)
class Growth:
    """One command on an input, and on ten times that input."""
    HEAD: ClassVar[list[str]] = [
        "ten times the input", "sizes", "times", "ratio", "memory", "ratio", "target"]
    workload: str
    size: int
    small: Run
    large: Run

    def ratios(self) -> tuple[float, float | None]:
        before, after = self.small.megabytes, self.large.megabytes
        return self.large.seconds / self.small.seconds, after / before if before and after else None

    def cells(self) -> list[str]:
        time, space = self.ratios()
        return [self.workload, f"{self.size:,} → {10 * self.size:,}",
                f"{seconds(self.small)} → {seconds(self.large)}", times(time),
                f"{memory(self.small)} → {memory(self.large)}", times(space),
                f"at most {MAX_GROWTH}×"]

    def met(self) -> bool | None:
        time, space = self.ratios()
        return None if space is None else max(time, space) <= MAX_GROWTH


@dataclass(frozen=True)
class Deadline:
    """One command that has to end within `limit` seconds."""
    HEAD: ClassVar[list[str]] = ["at once", "time", "memory", "target"]
    workload: str
    ours: Run
    limit: float

    def cells(self) -> list[str]:
        return [self.workload, seconds(self.ours), memory(self.ours), f"under {self.limit:g} s"]

    def met(self) -> bool | None:
        return self.ours.seconds < self.limit


Line = Race | Growth | Deadline


def markdown(lines: list[Line], judge: bool) -> str:
    """One table for each kind of line. Only if `judge` does it say which targets are met."""
    words = {True: "yes", False: "**no**", None: ABSENT}
    tables: dict[type, list[list[str]]] = {}
    for line in lines:
        head = [*line.HEAD, "met"]
        rows = tables.setdefault(type(line), [head, ["---"] * len(head)])
        rows.append([*line.cells(), words[line.met() if judge else None]])
    return "\n\n".join(
        "\n".join(f"| {' | '.join(row)} |" for row in rows) for rows in tables.values())
