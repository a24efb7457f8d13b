#!/usr/bin/env python3
"""Unites two overlapping spheres with Poncelet and with Manifold, in one run.

    pip install manifold3d numpy scipy
    benches/solids.py
"""

import os
import pathlib
import statistics
import subprocess
import tempfile
import time

import manifold3d
import numpy as np
from scipy.spatial import ConvexHull

ROOT = pathlib.Path(__file__).resolve().parent.parent
FACES = [1_000, 10_000, 100_000]
ROUNDS = 9
CENTRES = {"A": (0, 0, 0), "B": (70, 31, 17)}


def sphere(faces, centre):
    """Corners on a Fibonacci spiral, rounded to Poncelet's grid, and triangles that face outwards."""
    k = np.arange(faces // 2 + 2)
    z, turn = 1 - (2 * k + 1) / len(k), k * np.pi * (3 - 5**0.5)
    unit = np.column_stack([np.cos(turn) * np.sqrt(1 - z * z), np.sin(turn) * np.sqrt(1 - z * z), z])
    triangles = ConvexHull(unit).simplices
    inward = np.linalg.det(unit[triangles]) < 0
    triangles[inward] = triangles[inward][:, ::-1]
    return np.round(100 * unit + centre, 3), triangles


def manifold_union(meshes):
    a, b = (manifold3d.Manifold(manifold3d.Mesh64(corners, triangles.astype(np.uint64))) for corners, triangles in meshes)
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        volume = (a + b).volume()
        times.append(1e3 * (time.perf_counter() - start))
    return statistics.median(times), volume


def write(folder, faces, meshes):
    for name, (corners, triangles) in zip(CENTRES, meshes):
        lines = ["v %.3f %.3f %.3f" % tuple(corner) for corner in corners]
        lines += ["f %d %d %d" % tuple(triangle + 1) for triangle in triangles]
        (folder / f"{name}{faces}.obj").write_text("\n".join(lines))
    script = folder / f"{faces}.pon"
    script.write_text("".join(f'{name} = Mesh("{name}{faces}.obj")\n' for name in CENTRES))
    return script


def main():
    cache = pathlib.Path(os.environ.get("XDG_CACHE_HOME", pathlib.Path.home() / ".cache"))
    os.environ.setdefault("CARGO_TARGET_DIR", str(cache / "poncelet" / "target"))
    pairs = [[sphere(faces, centre) for centre in CENTRES.values()] for faces in FACES]
    with tempfile.TemporaryDirectory() as folder:
        scripts = [write(pathlib.Path(folder), faces, meshes) for faces, meshes in zip(FACES, pairs)]
        command = ["cargo", "bench", "--bench", "solids", "--", *scripts]
        lines = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    print("faces of each  Poncelet, ms  Manifold, ms  ratio  volumes differ by")
    for faces, meshes, line in zip(FACES, pairs, lines, strict=True):
        (ours, volume), (theirs, their_volume) = map(float, line.split()), manifold_union(meshes)
        print(f"{faces:13}  {ours:12.1f}  {theirs:12.1f}  {ours / theirs:5.1f}  {abs(volume / their_volume - 1):17.0e}")


if __name__ == "__main__":
    main()
