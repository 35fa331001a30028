"""Build the site: python -m tools.manual SITE [--gallery PROJECT]. Any warning fails it, as does a tutorial's step."""

import argparse
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from sphinx.cmd.build import build_main

from tools.manual import gallery, reference, tutorials

ROOT = Path(__file__).parents[2]
LINK = re.compile(r"\]\(([^):#]+)[)#]")  # to a file of the repository
MARKER = "searchindex.js"  # by which a folder is known to be a site, and safe to replace


def written_pages() -> dict[str, str]:
    """By their paths in the site's source, which are those of the repository but for the README's."""
    pages = {f"docs/{page.name}": page.read_text(encoding="utf-8") for page in sorted(ROOT.glob("docs/*.md"))}
    pages["CONTRIBUTING.md"] = (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    pages = {path: text.replace("](../README.md", "](../index.md") for path, text in pages.items()}
    return {"index.md": (ROOT / "README.md").read_text(encoding="utf-8"), **pages}


def contents(pages: Mapping[str, str], references: Iterable[str]) -> str:
    """The side bar follows the README's table of pages, so that there is no second list to keep."""
    sections, placed = {"": ["gallery.md"]}, {"index.md"}
    listing = pages["index.md"].partition("\n## Documentation\n")[2]
    for purpose, cell in re.findall(r"^\| ([^|]+) \|(.*\]\(docs/.*)\|$", listing, re.MULTILINE):
        sections[purpose] = [path for path in dict.fromkeys(LINK.findall(cell)) if path in pages.keys() - placed]
        placed.update(sections[purpose])
    sections |= {"More": sorted(pages.keys() - placed), "Reference": list(references)}
    trees = (
        ["```{toctree}", ":hidden:", f":caption: {caption}", *paths, "```"]
        for caption, paths in sections.items()
        if paths
    )
    return "".join("\n" + "\n".join(tree).replace(":caption: \n", "") + "\n" for tree in trees)


def lay_out(source: Path, pages: Mapping[str, str]) -> None:
    """The pages, and the files of the repository that they link to."""
    for path, text in pages.items():
        (source / path).parent.mkdir(parents=True, exist_ok=True)
        (source / path).write_text(text, encoding="utf-8")
    for path, text in pages.items():
        for link in LINK.findall(text):
            linked = (ROOT / path).parent.joinpath(link).resolve()
            if linked.is_file() and linked.is_relative_to(ROOT.resolve()) and linked.suffix != ".md":
                copy = source / linked.relative_to(ROOT.resolve())
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(linked, copy)


def rendered(source: Path, site: Path) -> bool:
    options = ["--quiet", "--fail-on-warning", "--conf-dir", str(Path(__file__).parent)]
    return build_main([*options, "--doctree-dir", str(source / ".doctrees"), str(source), str(site)]) == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    parser.add_argument("--gallery", type=Path, default=ROOT, help="a project whose pictures are built")
    options = parser.parse_args()
    if options.site.exists() and any(options.site.iterdir()) and not (options.site / MARKER).exists():
        sys.exit(f"{options.site} holds something other than a site; choose another folder")
    with tempfile.TemporaryDirectory() as scratch:
        source, site = Path(scratch, "source"), Path(scratch, "site")
        pages, references = written_pages(), reference.pages()
        for path in [path for path in pages if path.startswith(tutorials.PREFIX)]:
            pages[path] = tutorials.followed(source / path, pages[path], Path(scratch, Path(path).stem))
        pages["index.md"] += contents(pages, references)
        lay_out(source, pages | references | {"gallery.md": gallery.page(options.gallery, source)})
        if not rendered(source, site):
            sys.exit("The site was not built; mend what is listed above.")
        shutil.rmtree(options.site, ignore_errors=True)
        shutil.copytree(site, options.site)
    print(f"Open {options.site / 'index.html'}")


if __name__ == "__main__":
    main()
