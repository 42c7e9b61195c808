"""The viewer as one HTML file, with every frame computed beforehand."""
