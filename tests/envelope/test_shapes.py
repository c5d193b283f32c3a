import numpy as np
import pytest
import shapely

from kasetsu_engine.building.shapes import covered_by


@pytest.mark.parametrize("seed", range(20))
def test_many_triangles_cover_what_their_union_does(seed):
    """A wall with windows, meshed on a grid and seen with its back face, under stray triangles."""
    random = np.random.default_rng(seed)
    cells = np.argwhere(random.random((8, 6)) < 0.7)[:, None]
    front = np.concatenate(
        [cells + np.array(half) for half in ([(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)])]
    )
    back = front[random.random(len(front)) < 0.5, ::-1] + random.choice([0, 0.25])
    triangles = np.concatenate([front, back, random.uniform(0, 8, (seed % 4, 3, 2)).round(4)])
    covered = covered_by(triangles)
    assert covered.is_valid
    assert covered.symmetric_difference(shapely.union_all(shapely.polygons(triangles))).area < 1e-9
