"""The main job: classify a graph's nodes, tune on known labels, and explain the result."""
