"""Getting answers from a tree of source: a folder, or a commit unpacked by git."""

import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
WORKER = Path(__file__).with_name("worker.py")


class TreeError(Exception):
    """A tree cannot be found or run, so nothing was compared."""


def source_of(name, scratch):
    """The folder of that name if it holds the package, or else that commit unpacked in scratch."""
    if (Path(name) / "glnxl" / "__init__.py").is_file():
        return Path(name).resolve()
    command = ["git", "archive", "--format=zip", "--end-of-options", name]
    try:
        archive = subprocess.run(command, cwd=CHECKOUT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError) as error:
        raise TreeError(
            f"{name} is neither a folder that holds glnxl nor a commit that git can find here. "
            "In a shallow clone, fetch the commit first."
        ) from error
    folder = Path(tempfile.mkdtemp(dir=scratch))
    with zipfile.ZipFile(io.BytesIO(archive)) as files:
        files.extractall(folder)
    return folder


def answers(trees, calls):
    """A list of answers for each tree. The trees run side by side, in a process each."""
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        asked = Path(folder, "calls")
        with asked.open("w", encoding="utf-8") as file:
            file.writelines(f"{call.as_json()}\n" for call in calls)
        runs = [
            pool.submit(_run, tree, asked, Path(folder, f"answers {number}"))
            for number, tree in enumerate(trees)
        ]
        return [run.result() for run in runs]


def _run(tree, asked, answered):
    # One thread keeps the order of sums, and so the last digits, the same in every run.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    command = [sys.executable, "-P", WORKER, tree, asked, answered]
    if status := subprocess.run(command, env=environment).returncode:
        raise TreeError(f"The process that ran {tree} ended with status {status}.")
    with answered.open(encoding="utf-8") as lines:
        return list(map(json.loads, lines))
