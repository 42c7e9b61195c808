"""The peak memory of the Explore page, with all eight methods tuned."""

from benchmarks import data
from benchmarks.measure import peak_gigabytes, verdict
from bop.catalogue.datasets import HOME


def explore() -> None:
    """Open the page, press Best θ, move the rate, and go to the end of the θ slider."""
    from streamlit import logger
    from streamlit.testing.v1 import AppTest

    from bop.dashboard.state.sources import Source

    logger.set_log_level("error")
    app = AppTest.from_file(HOME / "app.py", default_timeout=1200)
    app.session_state["upload"] = Source(("upload",), data.cora())
    app.query_params["graph"] = "upload"
    app.run()
    next(button for button in app.button if button.label == "Best θ").click().run()
    app.slider(key="widget_rate").set_value(50).run()
    app.select_slider(key="widget_theta").set_value(100.0).run()
    if app.exception or app.error:
        raise RuntimeError(f"The page failed: {[each.value for each in (*app.exception, *app.error)]}")


def main() -> None:
    peak = peak_gigabytes(explore)
    print(f"{data.cora()}: {peak:.2f} GB ({verdict(peak, 2)})")
