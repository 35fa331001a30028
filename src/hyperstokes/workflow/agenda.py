"""A configuration's files by the names that ask for them, and the blocks that cannot be built."""

from collections.abc import Iterator

from hyperstokes.pipeline.config.loading import Configuration
from hyperstokes.pipeline.figures.catalogue import Catalogue
from hyperstokes.workflow.plan import Request, requests_of

VERIFY_OUTPUTS = ("data/claims.parquet", "data/second_opinion.parquet")
VARIANT = "variant "  # before a variant's name, which is a target only if nothing else has it


class Agenda:
    def __init__(self, figures: Catalogue, configuration: Configuration) -> None:
        self.figures = figures
        self.requests = {request.base: request for request in requests_of(figures, configuration)}
        self.asked: dict[str, Request] = {}  # those that this run's targets need
        self.broken: dict[str, str] = configuration.broken

    def targets(self) -> dict[str, list[str]]:
        """The files that each name asks for."""
        found: dict[str, list[str]] = {"all": [], "studies": [], "problems": []}
        for request in self.requests.values():
            for target in request.targets:
                found.setdefault(target, []).extend(request.files)
        found["tables"] = [file for file in found["all"] if file.startswith("data/")]
        found["figures"] = [file for file in found["all"] if file.startswith("figures/")]
        return _with_plain_variants(found)

    def faults(self) -> dict[str, list[str]]:
        """For each name that asks for a broken block, what is wrong."""
        found: dict[str, list[str]] = {}
        for block, fault in self.broken.items():
            for target in self._targets_of(block):
                found.setdefault(target, []).append(f"{block} is not built: {fault}")
        return _with_plain_variants(found)

    def _targets_of(self, block: str) -> Iterator[str]:
        yield from ("all", "tables", "figures")
        section, _, name = block.partition(".")
        if section == "figures":
            yield from self.figures[name].folder.aliases
        elif section == "variants":
            yield VARIANT + name.rpartition(".")[0]
        elif section == "studies":
            yield from ("studies", f"study_{name}")
        else:
            yield from ("problems", f"problem_{name}")

    def known_files(self) -> set[str]:
        return {*(file for request in self.requests.values() for file in request.files), *VERIFY_OUTPUTS}


def _with_plain_variants(found: dict[str, list[str]]) -> dict[str, list[str]]:
    variants = {name.removeprefix(VARIANT): entries for name, entries in found.items() if name.startswith(VARIANT)}
    return variants | {name: entries for name, entries in found.items() if not name.startswith(VARIANT)}
