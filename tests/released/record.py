"""Makes sheets/ and recorded.jsonl by running release 6c5ef25. Never point it at a later one.

git worktree add RELEASE 6c5ef25; python tests/released/record.py RELEASE
"""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent


def released(*arguments):
    environment = os.environ | {"PYTHONPATH": str(Path(sys.argv[1]).resolve())}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=HERE, env=environment, capture_output=True, text=True)


def beamtab(line):
    run = released("-m", "beamtab", *line.split(), "--format", "json")
    assert run.stdout, run.stderr
    return {"command": line, "status": run.returncode, "json": json.loads(run.stdout)}


def write_sheet(name, slip=None):
    """The release's blank sheet, with the first iteration filled in to five figures."""
    path = HERE / "sheets" / f"{name}.csv"
    path.unlink(missing_ok=True)
    tables = beamtab(f"solve cases/{name}.yaml --modes 1 --blank-sheet {path}")["json"]["tables"]
    worked = {
        (column["key"], row): value
        for table in tables
        for column in table["columns"]
        for row, value in zip(column["rows"], column["values"], strict=True)
        if column["key"].startswith("1.1.")
    }
    if slip:
        worked[slip] *= 1.1
    keys, *rows = csv.reader(path.read_text("utf-8").splitlines())
    for row in rows:
        for place, key in enumerate(keys):
            if (key, row[0]) in worked:
                row[place] = f"{worked[key, row[0]]:.5g}"
    path.write_text("".join(",".join(row) + "\n" for row in [keys, *rows]), "utf-8")


if __name__ == "__main__":
    (HERE / "sheets").mkdir(exist_ok=True)
    write_sheet("mass-between-stations")
    write_sheet("cantilever", slip=("1.1.M", "5"))
    records = [beamtab(line) for line in (HERE / "commands.txt").read_text().splitlines()]
    (HERE / "recorded.jsonl").write_text("".join(json.dumps(each) + "\n" for each in records))
    (HERE / "script.json").write_text(released("script.py").stdout)
