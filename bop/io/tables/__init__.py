"""Text files and worksheets as cells, and the edge lists and matrices that they hold."""
