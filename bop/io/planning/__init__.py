"""The decisions about a file, in their order. Each is the user's keyword, or else a judge's guess."""
