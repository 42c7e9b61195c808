"""A list that a user typed. This loads no NumPy, so that the command's help stays quick."""


def listed(text: str) -> list[int | str]:
    """What a user typed with commas between, and whole numbers as such.

    Examples
    --------
    >>> listed("1, 7,NA"), listed("")
    ([1, 7, 'NA'], [])
    """
    items = filter(None, map(str.strip, text.split(",")))
    return [int(item) if item.isascii() and item.isdecimal() and len(item) < 10 else item for item in items]
