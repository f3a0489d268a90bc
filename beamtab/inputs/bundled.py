"""The example cases and golden tables that ship with beamtab."""

from pathlib import Path


def bundled(name: str) -> Path:
    """A data folder: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / name if (package / name).is_dir() else package.parent / name


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled("cases").glob("*.yaml"))}
