from pathlib import Path

import pytest

TESTS = Path(__file__).parent
LOOK_AT_PICTURES = ("examples", "reports/document", "reports/kit", "reports/render", "reports/confidentiality")


@pytest.fixture(autouse=True, scope="module")
def unpainted_figures(request):
    """Elsewhere a chapter still fills each figure, but it is not laid out and painted, which is most of its cost."""
    with pytest.MonkeyPatch.context() as patch:
        if not request.path.relative_to(TESTS).as_posix().startswith(LOOK_AT_PICTURES):
            from matplotlib.backends.backend_agg import FigureCanvasAgg

            from fishhouse.reports.document import figures

            patch.setattr(figures, "DPI", 20)
            patch.setattr(FigureCanvasAgg, "draw", lambda raster: setattr(raster, "renderer", raster.get_renderer()))
        yield
