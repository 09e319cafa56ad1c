import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from fishhouse.reports.kit.maps import base_map, degrees, map_height, unwrapped


@pytest.mark.parametrize(
    ("land", "sea"),
    [((-81.4, 28.5), (-85, 27)), ((-66.5, 18.2), (-66.5, 17.3)), ((-155.5, 19.6), (-157, 19)), ((-1.5, 53), (3, 55))],
    ids=["Florida", "Puerto Rico", "Hawaii", "England"],
)
def test_land_and_sea_are_where_an_atlas_has_them(land, sea):
    raster = FigureCanvasAgg(canvas := Figure(dpi=40))
    base_map(axes := canvas.subplots(), *zip(land, sea, strict=True))
    raster.draw()
    pixels = np.asarray(raster.buffer_rgba())[::-1]
    blue = [pixels[int(y), int(x), 2] for x, y in axes.transData.transform([land, sea])]
    assert blue == [0xDA, 0xFF]
    assert all(label.get_text().endswith("°N") for label in axes.get_yticklabels())


def test_degrees_and_the_date_line():
    assert [degrees(value, "WE") for value in (-80, 0, 2.5, -180, -188)] == ["80°W", "0°", "2.5°E", "180°", "172°E"]
    assert unwrapped([172, -170]).tolist() == [-188, -170]
    assert unwrapped([-3, 8]).tolist() == [-3, 8]


def test_a_map_is_as_tall_as_its_stations_need():
    assert map_height([-97, -82], [26, 29]) < map_height([-76, -70], [35, 43]) <= 5.5
    base_map(axes := Figure().subplots(), [np.nan], [np.nan])
    assert not axes.patches
