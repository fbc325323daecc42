#!/usr/bin/env python3
"""Holds today's crates to each release in commits.txt. CONTRIBUTING.md says what each check shows."""

import argparse
import sys
import time
from collections.abc import Callable

sys.dont_write_bytecode = True

from checks import api, command_line, names, programs
from checks.release import Failed, Problems, Release

CHECKS: dict[str, Callable[[Release], Problems]] = {
    "tests": programs.tests,
    "committed": programs.committed,
    "json": programs.json_reads_back,
    "names": names.of_constructs,
    "corpus-names": names.of_corpus,
    "api": api.check,
    "defaults": programs.defaults,
    "cli": command_line.check,
}
RECORDERS: list[Callable[[Release], None]] = [api.record, command_line.record, programs.record]
SHOWN = 40


def holds(release: Release, check: str) -> bool:
    print(f"-- {release.commit}: {check}", flush=True)
    start = time.monotonic()
    try:
        skipped = release.skipped(check)
        problems = [f"{name}: {what}" for name, what in CHECKS[check](release) if name not in skipped]
    except Failed as failure:
        problems = [str(failure)]
    for problem in problems[:SHOWN]:
        print(f"error: {problem}")
    if len(problems) > SHOWN:
        print(f"and {len(problems) - SHOWN} more")
    print(f"-- {check} {'FAILED' if problems else 'holds'} ({time.monotonic() - start:.0f} s)", flush=True)
    return not problems


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checks", nargs="*", metavar="CHECK", help=f"{', '.join(CHECKS)} [default: all]")
    parser.add_argument("--except", dest="left_out", choices=CHECKS, metavar="CHECK", help="leave this check out")
    parser.add_argument("--test", metavar="NAME", help="run only this test program of the release, such as client")
    parser.add_argument("--record", metavar="COMMIT", help="write down what a new release gives, in its own folder")
    args = parser.parse_args()
    if unknown := [check for check in args.checks if check not in CHECKS]:
        parser.error(f"there is no check {unknown[0]}; choose from {', '.join(CHECKS)}")
    if args.record:
        release = Release(args.record)
        for record in RECORDERS:
            record(release)
        return
    if args.test:
        CHECKS["tests"] = lambda release: programs.one_test(release, args.test)
    chosen = args.checks or (["tests"] if args.test else list(CHECKS))
    runs = [(release, check) for release in Release.listed() for check in chosen if check != args.left_out]
    if failed := [f"{check} ({release.commit})" for release, check in runs if not holds(release, check)]:
        raise Failed(f"these checks failed: {', '.join(failed)}")


if __name__ == "__main__":
    try:
        main()
    except Failed as error:
        sys.exit(f"error: {error}")
