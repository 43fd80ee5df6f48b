"""The commands `gcbook build`, `gcbook check`, `gcbook run` and `gcbook data`."""

import atexit
import gc
from pathlib import Path
from typing import Any

import click

from gcbook import __version__
from gcbook.errors import InputError, NotebookError, counted
from gcbook.io import downloads
from gcbook.io.manifests import Manifest, dataset_names, manifest
from gcbook.parameters import CHAPTERS
from gcbook.yaml_text import parse_value


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, NotebookError) as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gcbook")
def main() -> None:
    """A reproducible analysis book on Granger causality in fMRI."""
    gc.set_threshold(50_000)  # as in runner/launch.py
    atexit.register(gc.freeze)


@main.command()
@click.option("--full", is_flag=True, help="Add the other data and the papers' repetition counts.")
@click.option("--no-execute", is_flag=True, help="Render the notebooks' saved outputs.")
@click.option("--force", is_flag=True, help="Also execute the chapters that have not changed.")
def build(full: bool, no_execute: bool, force: bool) -> None:
    """Fetch the data, execute the notebooks that changed and render the book."""
    from gcbook.runner.book import build as build_book

    if no_execute and (full or force):
        raise click.UsageError(
            "--no-execute shows the default build as saved. Drop the other flag."
        )
    page = build_book(full=full, execute_notebooks=not no_execute, force=force)
    click.echo(f"The book is at {page}")


_pairs = click.option(
    "-p", "pairs", nargs=2, multiple=True, metavar="NAME VALUE", help="Set a parameter, over -f."
)
_file = click.option(
    "-f", "file", type=click.Path(path_type=Path), help="A YAML parameter file, or a record.json."
)


@main.command(epilog=f"Chapters: {', '.join(CHAPTERS)}.")
@click.argument("chapter", required=False)
@_pairs
@_file
def check(chapter: str | None, pairs: tuple[tuple[str, str], ...], file: Path | None) -> None:
    """Say what a study holds, and list all its problems. Nothing is analysed."""
    from gcbook.runner.check import check as check_study

    check_study(chapter, {name: parse_value(value) for name, value in pairs}, file, click.echo)
    click.echo("No problems found.")


@main.command(epilog=f"Chapters: {', '.join(CHAPTERS)}.")
@click.argument("chapter")
@_pairs
@_file
@click.option("-o", "output", type=click.Path(path_type=Path), required=True, help="Output folder.")
@click.option("--overwrite", is_flag=True, help="Replace earlier results in the output folder.")
def run(
    chapter: str,
    pairs: tuple[tuple[str, str], ...],
    file: Path | None,
    output: Path,
    overwrite: bool,
) -> None:
    """Run a chapter, or your copy of its .ipynb file, and write a report."""
    from gcbook.runner.run import run as run_chapter

    given = {name: parse_value(value) for name, value in pairs}
    if overwrite:
        given["overwrite"] = True
    click.echo(f"The report is at {run_chapter(chapter, output, given, file)}")


@main.group()
def data() -> None:
    """List, fetch and verify the book's data sets."""


@data.command("list")
def list_data() -> None:
    """Show each data set, what needs it, and whether it is cached."""
    for dataset in map(manifest, dataset_names()):
        state = "cached" if downloads.folder(dataset).is_dir() else "-"
        if state == "cached" and downloads.faults(dataset):
            state = "incomplete"
        click.echo(f"{dataset.name:<12} {dataset.use:<8} {state:<11} {dataset.title}")


@data.command()
@click.argument("names", nargs=-1)
@click.option("--full", is_flag=True, help="Without NAMES: also those of the full build.")
def fetch(names: tuple[str, ...], full: bool) -> None:
    """Download data sets; by default, those of the default build."""
    for dataset in [*map(manifest, names)] or downloads.needed(full):
        downloads.fetch(dataset)
        click.echo(f"{dataset.name}: {downloads.folder(dataset)}")


@data.command()
@click.argument("names", nargs=-1)
def verify(names: tuple[str, ...]) -> None:
    """Check files against their sha256; by default, those of every cached data set."""
    cached = [d for d in map(manifest, dataset_names()) if downloads.folder(d).is_dir()]
    chosen: list[Manifest] = [*map(manifest, names)] or cached
    if not chosen:
        click.echo("No data set is cached. `gcbook data fetch` gets them.")
    damaged = []
    for dataset in chosen:
        faults = downloads.faults(dataset)
        click.echo(f"{dataset.name}: {counted(len(dataset.files) - len(faults), 'file')} verified")
        for name, fault in faults.items():
            click.echo(f"  {fault}: {downloads.folder(dataset) / name}")
        damaged += [dataset.name] if faults else []
    if damaged:
        raise InputError(f"Some files are not sound. Run `gcbook data fetch {' '.join(damaged)}`.")
