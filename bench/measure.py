"""Runs a command, and takes its wall time and peak memory."""
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

TIMED_OUT = 124  # the status that timeout(1) gives
EXCC_CAP = 60.0
MAX_REPEATS = 5
REPEAT_WITHIN = 1.5  # seconds


class WrongAnswer(Exception):
    """A tool failed or answered wrongly, so its time means nothing."""


def expect(holds: bool, complaint: str) -> None:
    if not holds:
        raise WrongAnswer(complaint)


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float | None  # None without GNU time
    output: str
    capped: bool


@dataclass(frozen=True)
class Bench:
    """The settings of one run, and the folder in which its commands work."""
    binaries: Path
    folder: Path
    quick: bool
    peers: bool
    cap: float

    def size(self, full: int, quick: int) -> int:
        return quick if self.quick else full

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def excc(self, *arguments: str, status: int = 0, tool: str = "excc") -> Run:
        run = self.best([str(self.binaries / tool), *arguments], (status,), EXCC_CAP)
        expect(not run.capped, f"{tool} {' '.join(arguments)} took over {EXCC_CAP:g} s")
        return run

    def peer(self, *command: str, cap: float, statuses: tuple[int, ...] = (0,)) -> Run | None:
        return self.best(list(command), statuses, min(cap, self.cap)) if self.peers else None

    def best(self, command: list[str], statuses: tuple[int, ...], cap: float) -> Run:
        """The fastest of a few runs. A slow command runs once."""
        runs = [self.once(command, statuses, cap)]
        while (not self.quick and len(runs) < MAX_REPEATS
               and sum(run.seconds for run in runs) < REPEAT_WITHIN):
            runs.append(self.once(command, statuses, cap))
        return min(runs, key=lambda run: run.seconds)

    def once(self, command: list[str], statuses: tuple[int, ...], cap: float) -> Run:
        output, memory = self.folder / "stdout", self.folder / "memory"
        # Linux counts this script's own memory in the peak of a direct child, so time(1) is asked.
        meter = ["time", "-q", "-f", "%M", "-o", str(memory)] if shutil.which("time") else []
        with output.open("wb") as sink:
            start = time.perf_counter()
            done = subprocess.run(
                [*meter, "timeout", "--foreground", str(cap), *command], cwd=self.folder,
                stdin=subprocess.DEVNULL, stdout=sink, stderr=subprocess.PIPE, encoding="utf-8")
            seconds = time.perf_counter() - start
        expect(done.returncode in (*statuses, TIMED_OUT),
               f"{' '.join(command)} gave status {done.returncode}: {done.stderr[:500]}")
        megabytes = int(memory.read_text()) * 1024 / 1e6 if meter else None
        return Run(seconds, megabytes, output.read_text(encoding="utf-8"),
                   done.returncode == TIMED_OUT)
