"""Replacing a set of files in one step, by way of symbolic links.

The files of a Shapefile must change together. Their drafts are in `new`, inside a hidden folder
beside the output. They are published in four steps:

1. Each old file gets a second name (a hard link) in `old`, and the link `current` points to `old`.
2. Each of the output's files is replaced by a link through `current`. It still shows the old data.
3. `current` is pointed to `new`. This one rename changes the whole set.
4. Each link is replaced by the file that it shows.

Wherever a kill comes, the output's names show one complete set, to any program and without repair.
folders.py explains why exchange.py is needed as well.
"""

from __future__ import annotations

import os
from pathlib import Path


def switch_through_links(hidden_folder: Path, names: list[str]) -> bool:
    """Replace these files of the output with their drafts, all at once.

    Args:
        hidden_folder: The folder beside the output whose subfolder `new` holds the drafts.
        names: The names of the files to change. A file that has no draft is removed.

    Returns:
        Whether it was done. If the disk has no links, it is False and the output is untouched.
    """
    output_folder = hidden_folder.parent
    try:
        (hidden_folder / "old").mkdir()
        for name in names:
            if (output_folder / name).exists():
                os.link(output_folder / name, hidden_folder / "old" / name)
        (hidden_folder / "current").symlink_to("old", target_is_directory=True)
    except OSError:
        return False

    for name in names:
        through_current = Path(hidden_folder.name) / "current" / name
        _replace_with_link(output_folder / name, through_current, hidden_folder)
    _replace_with_link(hidden_folder / "current", Path("new"), hidden_folder)
    replace_links_with_files(hidden_folder)
    return True


def replace_links_with_files(hidden_folder: Path) -> None:
    """Replace each of the output's links through `current` with the file that it shows.

    This is the last step of a switch. It also tidies up after a switch that was interrupted, by
    keeping whichever set the links show. It does nothing if no switch was begun.
    """
    if not (hidden_folder / "current").is_symlink():
        return
    names = {file.name for file in (hidden_folder / "old").glob("*")}
    names |= {file.name for file in (hidden_folder / "new").glob("*")}
    for name in names:
        link = hidden_folder.parent / name
        is_our_link = link.is_symlink() and link.readlink().parts[0] == hidden_folder.name
        if not is_our_link:
            continue
        shown_file = hidden_folder / "current" / name
        if shown_file.exists():
            shown_file.replace(link)
        else:
            link.unlink()


def _replace_with_link(path: Path, link_target: Path, hidden_folder: Path) -> None:
    """Make the link elsewhere and rename it to `path`, so that `path` is never missing."""
    link = hidden_folder / "link"
    link.symlink_to(link_target)
    link.replace(path)
