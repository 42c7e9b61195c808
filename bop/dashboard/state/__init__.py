"""What a browser tab has on the server: its settings, graphs and edits, and how they are saved."""
