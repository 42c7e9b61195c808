"""The parts of the Range of θ page."""
