"""What every layer uses: the cache, progress, limits, and the spelling of messages."""
