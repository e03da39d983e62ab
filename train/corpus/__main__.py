"""Collects the training corpus that the manifest names. A second run does only what is left."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from train.corpus import manifest, store
from train.corpus.collecting import collect, recipe
from train.corpus.own_folders import own_source
from train.corpus.store import KINDS, CorpusError


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m train.corpus", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="where the corpus goes, outside the repository")
    add("--copies", type=Path, metavar="DIR", help="git copies, as owner+name or owner+name/repo")
    add("--manifest", type=Path, default=manifest.DEFAULT, metavar="FILE")
    for part in KINDS:
        meaning = f"a folder of your own with more {part}; name it in every run"
        add(f"--{part}", type=Path, action="append", default=[], metavar="DIR", help=meaning)
    add("--only", nargs="+", metavar="SOURCE", help="leave the other sources as they are")
    add("--jobs", type=int, default=2, help="sources at a time (default: 2)")
    arguments = parser.parse_args()
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    if arguments.copies and not arguments.copies.is_dir():
        parser.error(f"--copies: {arguments.copies} is not a folder")
    return arguments


def _run(arguments: argparse.Namespace) -> None:
    folder = arguments.folder
    own = [own_source(part, path) for part in KINDS for path in getattr(arguments, part)]
    sources = {source.name: source for source in [*manifest.read(arguments.manifest), *own]}
    if unknown := set(arguments.only or ()) - set(sources):
        raise CorpusError(f"the manifest has no source {', '.join(sorted(unknown))}")
    if not arguments.only:
        for name in sorted(set(store.sources(folder)) - set(sources)):
            store.remove(folder, name)
            print(f"{name}: removed, since the manifest does not name it")
    wanted = [sources[name] for name in dict.fromkeys(arguments.only or sources)]
    due = [source for source in wanted if store.recipe_of(folder, source.name) != recipe(source)]
    print(f"{len(due)} of {len(wanted)} sources to collect", flush=True)
    failed = []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        jobs = {pool.submit(collect, each, folder, arguments.copies): each.name for each in due}
        for job in as_completed(jobs):
            try:
                tally = job.result()
            except (CorpusError, OSError) as error:
                failed.append(jobs[job])
                print(f"{jobs[job]}: {error}", file=sys.stderr, flush=True)
            else:
                minutes = f"{tally.kept_s / 60:.1f} minutes from {tally.read_s / 60:.1f}"
                print(f"{jobs[job]}: {minutes}", flush=True)
    if failed:
        raise CorpusError(f"not collected: {', '.join(sorted(failed))}")


def main() -> None:
    try:
        _run(_arguments())
    except (CorpusError, OSError) as error:
        sys.exit(f"train.corpus: {error}")


if __name__ == "__main__":
    main()
