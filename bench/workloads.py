"""What is measured. Each workload runs its commands, checks their answers, and yields lines."""
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import branching
import bulk
import chain
import group
import shapes
import statements
from measure import Bench, Run, expect
from tables import Deadline, Growth, Line, Race

Lines = Iterator[Line]
Z3_CAP = 15.0
PEER_CAP = 60.0


def prove(bench: Bench, name: str, problem: shapes.Problem, *options: str) -> Run:
    text, verdicts = problem
    file = bench.write(f"{name}.exc", text)
    run = bench.excc("prove", file, *options, status=int("refuted" in verdicts))
    found = re.findall(r"^\S.*: (proved|refuted|unknown)", run.output, re.M)
    expect(found == verdicts, f"wrong verdicts for {file}")
    return run


def replay(bench: Bench, certificate: str) -> tuple[Run, int]:
    """excc-check on a certificate of one theorem, and the number of its steps."""
    run = bench.excc(certificate, tool="excc-check")
    steps = re.findall(r"accepted: 1 theorem, ([\d,]+) steps", run.output)
    expect(bool(steps), f"{certificate} does not hold one theorem")
    return run, int(steps[0].replace(",", ""))


def canon(bench: Bench, name: str, paths: list[bulk.Factors], *options: str) -> Run:
    file = bench.write(f"{name}.exc", bulk.exc_file(paths))
    run = bench.excc("canon", file, *options)
    expect(bulk.excc_forms(run.output) == [bulk.canonical(path) for path in paths],
           f"wrong canonical forms for {file}")
    return run


def bulk_canon(bench: Bench) -> Lines:
    paths = bulk.definitions(bench.size(20_000, 30))
    ours = canon(bench, "bulk", paths)
    file = bench.write("bulk.maude", bulk.maude_file(paths))
    # Maude looks for a relative path in $PWD, not in its working folder.
    maude = bench.peer("maude", "-no-prelude", "-no-banner", "-no-wrap", "-batch",
                       str(bench.folder / file), cap=PEER_CAP)
    if maude and not maude.capped:
        expect(bulk.maude_forms(maude.output) == bulk.excc_forms(ours.output), "Maude disagrees")
    megabytes = (bench.folder / "bulk.exc").stat().st_size / 1e6
    yield Race(f"`canon`, {len(paths):,} definitions ({megabytes:.1f} MB)", ours, "Maude", maude,
               2, max_megabytes=100)
    verified = canon(bench, "bulk", paths, "--verify")
    yield Race("the same with `--verify`", verified, "excc without it", ours, 1 / 3)


def chain_race(variant: chain.Variant, title: str, bench: Bench) -> Lines:
    short, long = bench.size(20, 3), bench.size(2000, 12)
    holds = variant != "broken"
    file = bench.write(f"chain-{variant}.smt2", chain.smt_file(variant, short))
    z3 = bench.peer("z3", file, cap=Z3_CAP)
    if z3 and not z3.capped:
        expect(z3.output.strip() == ("unsat" if holds else "sat"), f"Z3 says {z3.output}")
    for length, speedup in (short, 100), (long, 1):
        name = f"chain-{variant}-{length}"
        problem = chain.exc_file(variant, length), ["proved" if holds else "refuted"]
        ours = prove(bench, name, problem, "--cert", f"{name}.cert")
        if holds and length == short:
            replay(bench, f"{name}.cert")
        yield Race(f"`prove --cert`, {title}, N = {length:,}", ours, f"Z3, N = {short}", z3,
                   speedup)


def certificate(bench: Bench) -> Lines:
    prove(bench, "replay", shapes.steps(bench.size(10, 1)), "--cert", "replay.cert")
    ours, steps = replay(bench, "replay.cert")
    bench.excc("prove", "replay.exc", "--emit", "coq", "-o", "Replay.v")
    coq = bench.peer("coqc", "-noglob", "Replay.v", cap=PEER_CAP)
    if coq and not coq.capped:
        expect("Closed under the global context" in coq.output, f"coqc says {coq.output}")
    yield Race(f"`excc-check`, {steps:,} steps", ours, "coqc", coq, 100)


def completion(bench: Bench) -> Lines:
    presented = group.SMALL if bench.quick else group.LARGE
    ours = bench.excc("theory", bench.write("group.exc", presented.exc_file()), "--json")
    answer = json.loads(ours.output)
    left_sides = [rule["lhs"] for rule in answer["rules"]]
    expect(answer["confluent"] and presented.is_presented_by(left_sides),
           f"the rules do not give a group of order {presented.order}")
    # E exits with 1 when it has saturated the axioms.
    e = bench.peer("eprover", "--auto", "--silent", bench.write("group.p", presented.tptp_file()),
                   cap=bench.cap, statuses=(0, 1))
    if e and not e.capped:
        expect("SZS status Satisfiable" in e.output, f"E says {e.output[-200:]}")
    yield Race(f"`theory`, a group of order {presented.order:,}", ours, "E", e, 5)


def guarded(bench: Bench) -> Lines:
    count = bench.size(200, 4)
    for verdict in "proved", "refuted":
        name = f"guarded-{verdict}"
        ours = prove(bench, name, shapes.guarded(count, broken=verdict == "refuted"))
        yield Race(f"`prove`, {count} guarded calls, {verdict}", ours, "`excc parse`",
                   bench.excc("parse", f"{name}.exc"), None)


def branches(kind: str, full: int, bench: Bench) -> Lines:
    size = bench.size(full, 3)
    pair = branching.KINDS[kind](size, 1)
    ours = prove(bench, kind, (branching.exc_file(pair), ["proved"]))
    expect("trusts" not in ours.output, f"{kind}.exc takes a fact on trust")
    z3 = bench.peer("z3", bench.write(f"{kind}.smt2", branching.smt_file(pair)), cap=Z3_CAP)
    if z3 and not z3.capped:
        expect(z3.output.strip() == "unsat", f"Z3 says {z3.output}")
    yield Race(f"`prove`, {kind}, N = {size}", ours, "Z3", z3, 1 / 5)


def against_parse(bench: Bench, name: str, title: str, problem: shapes.Problem,
                  at_least: float = 0) -> Line:
    """At most ten times the time of `parse`, or `at_least` seconds, and five times its memory."""
    ours = prove(bench, name, problem)
    expect("trusts" not in ours.output, f"{name}.exc takes a fact on trust")
    parsed = bench.excc("parse", f"{name}.exc")
    return Race(f"`prove`, {title}", ours, "`excc parse`", parsed,
                min(0.1, parsed.seconds / at_least) if at_least else 0.1,
                round(5 * parsed.megabytes) if parsed.megabytes and not at_least else None)


def unlike_statements(bench: Bench) -> Lines:
    for count in bench.size(1000, 12), bench.size(10_000, 24):
        problems = {"predicates": statements.rewritten(count, "predicates")}
        for mix in statements.MIXES:
            problems[mix] = statements.rewritten(count, "numbers", mix)
        for fault in statements.FAULTS:
            problems[f"fault-{fault}"] = statements.rewritten(count, "numbers", fault=fault)
        for name, problem in problems.items():
            yield against_parse(bench, f"{name}-{count}", f"{count:,} unlike statements, {name}",
                                problem)


def reshaped_loops(bench: Bench) -> Lines:
    count, depth = bench.size(200, 5), bench.size(10, 2)
    yield against_parse(bench, "row", f"{count} loops in a row", statements.loops(count, 1), 0.2)
    yield against_parse(bench, "nest", f"loops nested {depth} deep", statements.loops(1, depth),
                        0.2)


def many_definitions(bench: Bench) -> Lines:
    size = bench.size(2000, 3)
    small, large = (canon(bench, f"definitions-{n}", bulk.definitions(n))
                    for n in (size, 10 * size))
    yield Growth("`canon`, definitions", size, small, large)


def long_composition(bench: Bench) -> Lines:
    def path(length: int) -> bulk.Factors:
        return [bulk.Try(["throw", *bulk.OPERATIONS * (length // len(bulk.OPERATIONS))], ["f"])]

    size = bench.size(100_000, 8)
    small, large = (canon(bench, f"path-{n}", [path(n)]) for n in (size, 10 * size))
    yield Growth("`canon`, factors of one composition", size, small, large)
    yield from growth(shapes.composition, "factors of one composition", 5000, bench)
    yield from growth(shapes.buried_composition, "the same, executed whole", 5000, bench)


def growth(shape: Callable[[int], shapes.Problem], title: str, full: int, bench: Bench) -> Lines:
    size = bench.size(full, 2)
    small, large = (prove(bench, f"{shape.__name__}-{n}", shape(n)) for n in (size, 10 * size))
    yield Growth(f"`prove`, {title}", size, small, large)


def doublings(bench: Bench) -> Lines:
    count = 60
    proved = prove(bench, "doublings", shapes.doublings(count))
    for command in "parse", "lower":
        run = bench.excc(command, "doublings.exc")
        expect(f"= d{count - 1} . d{count - 1};" in run.output, f"{command} lost a definition")
        yield Deadline(f"`{command}`, {count} doublings", run, 0.1)
    yield Deadline(f"`prove`, {count} doublings", proved, 0.1)
    refused = bench.excc("canon", "doublings.exc", "--json", status=2)
    expect("factors" in refused.output, f"canon says {refused.output}")
    yield Deadline(f"`canon` refuses {count} doublings", refused, 1)


@dataclass(frozen=True)
class Workload:
    lines: Callable[[Bench], Lines]
    peer: str | None = None  # the command that it needs


WORKLOADS = {
    "statements": Workload(unlike_statements),
    "loops": Workload(reshaped_loops),
    "bulk": Workload(bulk_canon, "maude"),
    "chain-plain": Workload(partial(chain_race, "plain", "chain"), "z3"),
    "chain-broken": Workload(partial(chain_race, "broken", "one step broken"), "z3"),
    "chain-live": Workload(partial(chain_race, "live", "an early variable live"), "z3"),
    "chain-helpers": Workload(partial(chain_race, "helpers", "split into functions"), "z3"),
    "certificate": Workload(certificate, "coqc"),
    "completion": Workload(completion, "eprover"),
    "guarded": Workload(guarded),
    **{f"branching-{kind}": Workload(partial(branches, kind, size), "z3") for kind, size in
       {"counts": 20, "sorting": 6, "ranges": 200, "maximum": 24, "clamps": 10, "brackets": 20,
        "second": 16, "capped": 100, "overlaps": 100}.items()},
    "scale-definitions": Workload(many_definitions),
    "scale-composition": Workload(long_composition),
    "scale-steps": Workload(partial(growth, shapes.steps, "steps of a chain", 200)),
    "scale-pushed": Workload(partial(growth, shapes.pushed_try, "steps, executed whole", 200)),
    "scale-checks": Workload(partial(growth, shapes.checks, "checks", 200)),
    "scale-names": Workload(partial(growth, shapes.names, "exception names", 200)),
    "scale-locations": Workload(partial(growth, shapes.locations, "locations", 200)),
    "doublings": Workload(doublings),
}
