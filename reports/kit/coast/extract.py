"""Makes land.npz from Natural Earth's ne_10m_land.shp:  python extract.py PATH/ne_10m_land.shp

It needs pyshp and shapely, which Fishhouse does not. The land is cut into tiles, so that a map draws only its own.
"""

import sys
from itertools import product
from pathlib import Path

import numpy as np
import shapefile
import shapely

TILE, PER_DEGREE = 10, 500
FINE, COARSE = 0.002, 0.025  # degrees
DETAILED = shapely.union_all(
    [shapely.box(-180, 10, -50, 70), shapely.box(140, 10, 150, 20), shapely.box(-180, -20, -160, -10)]
)


def main(path: str) -> None:
    land = shapely.union_all(
        [shapely.make_valid(shapely.geometry.shape(one)) for one in shapefile.Reader(path).shapes()]
    )
    rings = []
    for west, south in product(range(-180, 180, TILE), range(-90, 90, TILE)):
        tile = shapely.box(west, south, west + TILE, south + TILE)
        part = shapely.intersection(land, tile).simplify(FINE if DETAILED.contains(tile) else COARSE)
        for polygon in shapely.get_parts(shapely.orient_polygons(part)):
            rings += [np.round(shapely.get_coordinates(ring) * PER_DEGREE) for ring in shapely.get_rings(polygon)]
    steps = np.diff(np.concatenate(rings), axis=0, prepend=0).astype(np.int32)
    sizes = np.array([len(ring) for ring in rings], np.int32)
    np.savez_compressed(
        Path(__file__).with_name("land.npz"), steps=steps.T.copy(), sizes=sizes, per_degree=PER_DEGREE, tile=TILE
    )


if __name__ == "__main__":
    main(sys.argv[1])
