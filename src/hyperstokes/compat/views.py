"""Versions 0.2.0 and 0.3.0 copied the views of problems into each project. One that was never edited gives way."""

from pathlib import Path

from hyperstokes.describing import fingerprint

# Of each folder as it was released; tests/workflow/test_released_project.py holds them to the projects in tests/data.
RELEASED = {
    "82caa6725666706edeaea978",  # 0.2.0 problem_borel
    "17fbde9df6b1ad2b3ac83c36",  # 0.2.0 problem_map
    "7cee34f376691e5aaa73fd89",  # 0.2.0 problem_smoothing
    "1124ad9118356f1c9aad9fcd",  # 0.2.0 problem_terms
    "3e47e2f670d82f90b2b0c7dd",  # 0.3.0 problem_borel
    "905b8b6a75f3b50ca21a9033",  # 0.3.0 problem_map
    "2ed45bb1cb5bcd052883a3be",  # 0.3.0 problem_paths
    "9245bb81792c711e8e7bde50",  # 0.3.0 problem_series_borel
    "13c431db98b54976da9d7486",  # 0.3.0 problem_series_smoothing
    "5034536f70a5b0a45a101239",  # 0.3.0 problem_series_terms
    "72014d1e5afbe687b2d8ba61",  # 0.3.0 problem_smoothing
    "9b464a069ecea62dbcb2f292",  # 0.3.0 problem_terms
    "09eb83b20ade84928089324a",  # 0.3.0 problem_whole
}


def is_as_released(folder: Path) -> bool:
    return folder.name.startswith("problem_") and _fingerprint(folder) in RELEASED


def _fingerprint(folder: Path) -> str:
    files = sorted(file for file in folder.iterdir() if file.suffix in (".py", ".rst"))
    return fingerprint([(file.name, file.read_text("utf-8", "replace")) for file in files])
