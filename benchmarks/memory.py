"""The peak memory of the Explore page, with all eight methods tuned."""

from benchmarks import data, pages
from benchmarks.measure import peak_gigabytes, verdict


def explore() -> None:
    """Open the page, press Best θ, move the rate, and go to the end of the θ slider."""
    app = pages.ready("Explore", data.cora()).run()
    next(button for button in app.button if button.label == "Best θ").click().run()
    pages.report(app, rate=50)
    pages.report(app, theta=100)
    if app.exception or app.error:
        raise RuntimeError(f"The page failed: {[each.value for each in (*app.exception, *app.error)]}")


def main() -> None:
    peak = peak_gigabytes(explore)
    print(f"{data.cora()}: {peak:.2f} GB ({verdict(peak, 2)})")
