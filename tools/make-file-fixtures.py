"""Writes the binary fixtures of the readers' tests, with the libraries that
users' pipelines write them with. Run from the project's root; needs NumPy,
SciPy, h5py and openpyxl. The values are those of `fixture_matrix()` in the
tests.
"""

from pathlib import Path

import h5py
import numpy as np
import openpyxl
from scipy.io import savemat

FOLDER = Path("tests/testthat/fixtures")
NODES = ["Précuneus", "Insula L", "Thalamus", "V1", "Amygdala"]


def matrix(subject: int) -> np.ndarray:
    i, j = np.indices((5, 5)) + 1
    weights = (10 * np.minimum(i, j) + np.maximum(i, j) + subject) / 128
    return weights * (i != j)


def write_npy(stack: np.ndarray) -> None:
    one_way = np.arange(25.0).reshape(5, 5)
    arrays = {
        "single": stack[0],
        "directed-c": one_way,
        "directed-f": np.asfortranarray(one_way),
        "stack-first": stack,
        "stack-last": np.asfortranarray(stack.transpose(1, 2, 0)),
        "big-float32": stack[0].astype(">f4"),
        "int64": (stack[0] * 128).astype("i8") * -(2**33),
        "uint8": (stack[0] * 128).astype("u1") * 4,
        "complex": stack[0].astype(complex),
    }
    for name, array in arrays.items():
        np.save(FOLDER / f"{name}.npy", array)


def write_mat(stack: np.ndarray) -> None:
    # CONN: one more target than sources, in another order, and an empty subject.
    targets = [4, 0, 1, 2, 3]
    z = np.full((5, 6, 3), np.nan)
    for subject in range(2):
        z[:, 1:, subject] = (stack[subject] + np.diag([np.nan] * 5))[:, targets]
        z[:, 0, subject] = 9
    conn = {
        "Z": z,
        "names": np.array(NODES, dtype=object),
        "names2": np.array(["Grey Matter"] + [NODES[t] for t in targets], object),
        "SE": np.ones((5, 5)),
    }
    savemat(FOLDER / "conn.mat", conn, do_compression=True)

    name = np.frombuffer(("\n".join(NODES) + "\n").encode(), "u1")
    dsi = {"connectivity": stack[0], "name": name}
    savemat(FOLDER / "dsi.mat", dsi, format="4")
    metrics = {"fa r2r": stack[0], "number of tracts r2r": stack[1], "name": name}
    savemat(FOLDER / "dsi-metrics.mat", metrics, format="4")


def write_xlsx(stack: np.ndarray) -> None:
    book = openpyxl.Workbook()
    for subject, sheet in enumerate([book.active, book.create_sheet("retest")]):
        sheet.append(["Connectivity at rest"])
        sheet.append([])
        sheet.append([None] + NODES)
        for node, row in zip(NODES, stack[subject]):
            sheet.append([node] + list(row))
    book.save(FOLDER / "two-sheets.xlsx")
    book.remove(book["retest"])
    book.save(FOLDER / "titled.xlsx")


def write_hdf5(stack: np.ndarray) -> None:
    with h5py.File(FOLDER / "filters.h5", "w", libver="latest") as file:
        for name in ("lzf", "gzip"):
            file.create_dataset(name, data=stack, compression=name)


if __name__ == "__main__":
    subjects = np.stack([matrix(subject) for subject in (1, 2, 3)])
    write_npy(subjects)
    write_mat(subjects)
    write_xlsx(subjects)
    write_hdf5(subjects)
