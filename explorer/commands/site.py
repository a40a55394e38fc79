import shlex
from pathlib import Path

import click


@click.command()
@click.argument("sheets", metavar="[SHEET]...", nargs=-1)
@click.option("-o", "--output", required=True, metavar="FOLDER", help="Where the site goes.")
@click.option(
    "--runtime",
    metavar="PATH_OR_URL",
    help="Pyodide, as npm's archive or as a folder. [default: from the cache, else through npm]",
)
def site(sheets: tuple[str, ...], output: str, runtime: str | None) -> None:
    """Write the explorer as static files, for GitHub Pages or any web space.

    The site has the lecture examples and each SHEET, which may be a single exercise. Python runs in the
    student's browser. A published sheet holds no solution, but keeps no secret: the page can solve it.
    Building into the same folder again tells what becomes of the work that students have stored.

    \b
    Example:
      calculi site -o public week3.toml
    """
    from explorer.console import emit, warn
    from explorer.exercises import open_offered
    from explorer.site.build import require_own, site_files, write_site
    from explorer.site.rebuild import carried_on, earlier_course, report
    from explorer.site.runtime import CDN, NoRuntime, find_runtime

    folder, offered = Path(output), open_offered(sheets, is_built_in=True)
    require_own(folder)
    earlier = earlier_course(folder)
    try:
        found = find_runtime(runtime)
    except NoRuntime as cause:
        found = None
        warn(
            [
                f"{cause}, so the page will load Python from Pyodide's public CDN, {CDN}. "
                "With --runtime it needs no other host"
            ]
        )
    files = site_files(carried_on(offered, earlier or ()), found)
    write_site(folder, files)
    megabytes = sum(map(len, files.values())) / 1e6
    click.echo(f"Wrote the site to {folder} ({megabytes:.1f} MB). Publish that folder, or try it with")
    click.echo(f"  python -m http.server --bind 127.0.0.1 --directory {shlex.quote(output)}")
    emit(report(offered, earlier))
