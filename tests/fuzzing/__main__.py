"""Runs the cases. Prints a line for each target and each distinct fault, and fails on any."""

import argparse
import faulthandler
import resource
import sys
import time
import traceback
import warnings
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from dsap_rs import InputWarning
from fuzzing import native, readers

TARGETS = readers.TARGETS | native.TARGETS
# A case takes milliseconds. One that hangs ends the process with every thread's traceback.
PATIENCE = 30
MEMORY = 4 * 2**30


def fuzz(name, seeds, verbose):
    """The number of distinct faults."""
    accepted, faults, started = 0, set(), time.process_time()
    for seed in seeds:
        if verbose:
            print(name, seed, flush=True)
        faulthandler.dump_traceback_later(PATIENCE, exit=True)
        before = time.process_time()
        try:
            with TemporaryDirectory() as folder:
                accepted += TARGETS[name](Random(f"{name} {seed}"), Path(folder))
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # A panic is no Exception.
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (fault := (type(error), frame.filename, frame.lineno)) not in faults:
                faults.add(fault)
                print(f"FAULT {name} --first {seed} --cases 1\n{traceback.format_exc(-4)[-2000:]}")
        if verbose and (seconds := time.process_time() - before) > 2:
            print(f"SLOW {name} --first {seed} --cases 1: {seconds:.0f} s")
    seconds = time.process_time() - started
    print(f"{name}: {accepted} of {len(seeds)} accepted, {seconds:.1f} s", flush=True)
    return len(faults)


def main():
    parser = argparse.ArgumentParser(prog="fuzzing", description=__doc__)
    parser.add_argument("targets", nargs="*", default=TARGETS, help=", ".join(TARGETS))
    parser.add_argument("--cases", type=int, default=100, help="for each target")
    parser.add_argument("--first", type=int, default=0, help="the first case's seed")
    parser.add_argument("--verbose", action="store_true", help="name each case, and the slow ones")
    options = parser.parse_args()
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    faulthandler.enable()
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", InputWarning)
    seeds = range(options.first, options.first + options.cases)
    return sum(fuzz(name, seeds, options.verbose) for name in options.targets) > 0


sys.exit(main())
