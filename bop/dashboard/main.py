"""The script that Streamlit runs for every page."""

from bop.dashboard import page

page.run()
