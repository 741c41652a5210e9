"""SciPy as an independent writer and reader of MAT files. All movement here is synthetic.

    scipy_peer.py write FOLDER    the paper's layouts, in each way that its description allows
    scipy_peer.py seeds FOLDER    tiny files of each layout, for the fuzzer to start from
    scipy_peer.py dump FILE       every value in a file, as PATH=VALUE lines
"""

import sys
from pathlib import Path
from typing import Any, Callable

import numpy as np
from scipy.io import loadmat, savemat
from scipy.sparse import csc_matrix

SAMPLES = 400
TIMES = np.arange(SAMPLES) / 100
UNEVEN_TIMES = 5 + np.cumsum(0.016 + 0.004 * np.sin(np.arange(SAMPLES)))


def movement(dyad: int, player: int, trial: int) -> Any:
    """Its first sample spells out where it belongs: 0.0213 is dyad 2, player 1, trial 3."""
    return (100 * dyad + 10 * player + trial) / 10000 + 0.3 * np.sin(3 * TIMES)


def struct_array(elements: list[dict[str, Any]], rows: int = 1) -> Any:
    array = np.empty(len(elements), dtype=[(name, object) for name in elements[0]])
    for index, element in enumerate(elements):
        for name, value in element.items():
            array[name][index] = value
    return array.reshape(rows, -1)


def cell_array(elements: list[Any]) -> Any:
    array = np.empty(len(elements), dtype=object)
    for index, element in enumerate(elements):
        array[index] = element
    return array


def human(dyad: int, player: int) -> dict[str, Any]:
    return {"solo": np.array([movement(dyad, player, k) for k in (1, 2, 3)]),
            "JI": np.array([movement(dyad, player, k) for k in (4, 5, 6)])}


def human_in_columns(dyad: int, player: int) -> dict[str, Any]:
    return {name.swapcase(): matrix.T for name, matrix in human(dyad, player).items()}


def simulated(dyad: int, player: int) -> list[dict[str, Any]]:
    return [{"t": UNEVEN_TIMES, "x": movement(dyad, player, k + 1), "sig": 1 + (k // 3 if player == 1 else k % 3)}
            for k in range(9)]


def as_fields(player: Callable[[int, int], Any]) -> dict[str, Any]:
    return {f"dyad{d}": {f"player{p}": player(d, p) for p in (2, 1)} for d in range(1, 9)}


def as_arrays(player: Callable[[int, int], dict[str, Any]]) -> Any:
    return struct_array([{"player": struct_array([player(d, 1), player(d, 2)])} for d in range(1, 9)])


def write(folder: Path) -> None:
    files: dict[str, dict[str, Any]] = {
        "hp_fields": {"data": as_fields(human)},
        "hp_arrays": {"dyad": as_arrays(human_in_columns)},
        "hp_cells": {"HP2": cell_array([cell_array([human(d, 1), human(d, 2)]) for d in range(1, 9)])},
        "hp_grid": {"HP": struct_array([human(d, p) for d in range(1, 9) for p in (1, 2)], rows=8)},
        "hp_others": {"data": as_fields(lambda d, p: human(d + 10, p))},
        "vp_fields": as_fields(lambda d, p: {f"trial{k + 1}": trial for k, trial in enumerate(simulated(d, p))}),
        "vp_arrays": {"dyad": as_arrays(lambda d, p: {"trial": struct_array(simulated(d, p))})},
        "avatar": {"avatar": {"SigHP": {"t": TIMES, "v": movement(0, 1, 1)},
                              "sigVP": {"T": TIMES, "V": movement(0, 2, 1)},
                              "JIposHP": {"t": 5 + TIMES, "x": movement(0, 1, 2)},
                              "JIposVP": {"t": UNEVEN_TIMES, "x": movement(0, 2, 2)}}},
        "other": {"log": {"samples": np.array([TIMES, movement(0, 1, 1), movement(0, 2, 1)]).T, "note": "pilot"}},
    }
    for index, (name, content) in enumerate(files.items()):
        savemat(folder / f"{name}.mat", content, do_compression=index % 2 == 0)


def seeds(folder: Path) -> None:
    trace = {"t": TIMES[:3], "x": TIMES[:3], "v": np.arange(3, dtype=np.int16), "sig": 1}
    player = {"solo": np.ones((2, 3)), "JI": cell_array([TIMES[:3]])}
    contents = [trace, struct_array([player] * 4, rows=2), cell_array([{"a": trace}, {"a": trace}]),
                {"JIposHP": trace, "JIposVP": trace, "SigHP": trace}, cell_array(["text", 1j, csc_matrix(np.eye(2))])]
    for index, content in enumerate(contents):
        savemat(folder / f"{index}.mat", {"data": content})
    savemat(folder / "compressed.mat", trace, do_compression=True)


def dump(path: str, value: Any) -> None:
    if isinstance(value, dict):
        for name, field in value.items():
            dump(f"{path}.{name}".lstrip("."), field)
    elif isinstance(value, list):
        for index, element in enumerate(value):
            dump(f"{path}({index + 1})", element)
    elif isinstance(value, np.ndarray):
        print(f"{path}={value.shape}", *value.ravel(order="F")[-1:].tolist())
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(f"{path}={value}\n".encode())


if __name__ == "__main__":
    if sys.argv[1] == "write":
        write(Path(sys.argv[2]))
    elif sys.argv[1] == "seeds":
        seeds(Path(sys.argv[2]))
    else:
        dump("", loadmat(sys.argv[2], simplify_cells=True))
