"""Prints how far apart seats 1 and 2 were in each complete trial, straight from the database.

    python3 read_database.py lab.db

The view `states` has a row for each seat at each step; `samples` has the raw ones. With pandas, pass the same
connection to `pandas.read_sql_query`.
"""

import math
import sqlite3
import sys
from contextlib import closing
from pathlib import Path


def positions(database: sqlite3.Connection, trial_id: str, seat: int) -> list[float]:
    rows = database.execute("SELECT x FROM states WHERE trial_id = ? AND seat = ? ORDER BY step", (trial_id, seat))
    return [x for (x,) in rows]


def main(file: Path) -> None:
    # Read-only, which is safe while a server writes to the file.
    with closing(sqlite3.connect(file.resolve().as_uri() + "?mode=ro", uri=True)) as database:
        print("trial_id,synthetic,rows,rms_distance")
        for trial_id, synthetic in database.execute(
                "SELECT id, synthetic FROM trials WHERE status = 'complete' ORDER BY key").fetchall():
            first, second = positions(database, trial_id, 1), positions(database, trial_id, 2)
            if second:
                print(trial_id, synthetic, len(first), math.dist(first, second) / math.sqrt(len(first)), sep=",")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
