"""Loading what the shared flags name. Commands import this late, so that --help stays quick."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from glnxl.errors import GlnError, InputError
from glnxl.triangle import Grid, Reading
from glnxl.triangle.reading.labels.by_origin_headings import HEADINGS
from glnxl.workbook.files import Loaded
from glnxl.workbook.files.sources import (
    Source,
    find_source,
    load_by_origin,
    load_incurred,
    load_prior,
)
from glnxl.workbook.files.text_listing import Progress


@dataclass(frozen=True)
class LoadedInputs:
    """The cells behind each flag, or None for a flag that is not given."""

    triangle: Loaded
    incurred: Loaded | None
    by_origin: Loaded | None
    prior: Loaded | None
    files: dict[str, Path]  # by flag, and the triangle's own under FILE

    @property
    def incurred_cells(self) -> Grid | None:
        """The argument `incurred` of a worksheet function."""
        return self.incurred.cells if self.incurred else None

    @property
    def by_origin_cells(self) -> Grid | None:
        """The argument `by_origin` of a worksheet function."""
        return self.by_origin.cells if self.by_origin else None

    def places(self) -> str:
        """Where each input was found."""
        others = {"incurred": self.incurred, "by origin": self.by_origin, "prior": self.prior}
        named = [f"{name}: {each.where}" for name, each in others.items() if each]
        return "; ".join([self.triangle.where, *named])


def load_inputs(
    file: Path,
    reading: Reading,
    *,
    sheet: str | None = None,
    range: str | None = None,
    pick: str | None = None,
    incurred: str | None = None,
    by_origin: str | None = None,
    prior: str | None = None,
    prior_reading: Reading | None = None,
) -> LoadedInputs:
    """The triangle in FILE, and the inputs that --incurred, --by-origin and --prior name."""
    main = Source(file, sheet, range, pick)
    files, loaded = {"FILE": file}, dict[str, Loaded]()
    with progress_bar() as progress:
        triangle = main.load(reading, "paid", progress)
        loaders: dict[str, tuple[str | None, Callable[[Source], Loaded]]] = {
            "--incurred": (incurred, lambda at: load_incurred(at, main, reading, progress)),
            "--by-origin": (by_origin, lambda at: load_by_origin(at, main, reading)),
            "--prior": (prior, lambda at: load_prior(at, prior_reading or reading, progress)),
        }
        for flag, (text, load) in loaders.items():
            if text is not None:
                with _blamed_on(flag):
                    source = find_source(text, main, reading)
                    files[flag], loaded[flag] = source.path, load(source)
    if "--incurred" in loaded and loaded["--incurred"] == triangle:
        raise InputError(
            f"--incurred names the paid triangle itself: {triangle.where}. "
            "Give the incurred one's sheet, range, title or column."
        )
    for line in _not_used(triangle, loaded):
        print(f"Not used: {line}", file=sys.stderr)
    return LoadedInputs(
        triangle, loaded.get("--incurred"), loaded.get("--by-origin"), loaded.get("--prior"), files
    )


def _not_used(triangle: Loaded, loaded: dict[str, Loaded]) -> Iterator[str]:
    """What `glnxl portfolio` would take with this triangle, and no flag has named."""
    for flag, names in triangle.beside.items():
        left = [] if flag in loaded else names
        if flag == "--by-origin" and flag in loaded:  # it may have taken the premium alone
            left = loaded[flag].beside.get(flag, [])
        if others := [name for name in left if name in HEADINGS and name != "Premium"]:
            yield f"{', '.join(left)}. To use them, give {flag} the {others[0]} column's heading."
        elif left:
            yield f"{', '.join(left)}. To use it, name it in {flag}."


@contextmanager
def _blamed_on(flag: str) -> Iterator[None]:
    try:
        yield
    except GlnError as error:
        message = str(error).replace("Take them all with glnxl portfolio, or choose", "Choose")
        raise InputError(f"{flag}: {message.replace('--triangle ', f'{flag} FILE#')}") from error


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar for reading a long listing. There is none unless standard error is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda share: bar.update(task, total=1.0, completed=share)
