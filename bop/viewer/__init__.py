"""What is on screen, free of Streamlit: a `Study` gives frames, and `browser/` paints them."""
