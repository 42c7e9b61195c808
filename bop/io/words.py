"""The words that people and tools put at the head of a column, likeliest first."""

import re
from collections.abc import Iterable

SOURCE = r"source|from|src|origin|sender|start|tail|head|ego|citing|parent|de|van|von|quelle|bron"
TARGET = (
    r"target|to|dst|dest|destination|tgt|trg|receiver|recipient|end|head|tail|alter|cited|child"
    r"|vers|à|naar|nach|ziel|doel|cible"
)
WEIGHT = (
    r"weight|weights|edgeweight|affinity|strength|similarity|value|w|wt|count|frequency|freq|score"
    r"|poids|gewicht|peso"
)
COST = r"cost|costs|edgecost"
NODE = r"node|id|nodeid|name|nodename|vertex|vertexid|nodes|key|index|label"
CLASS = (
    r"class|classes|classname|classlabel|classeo|classe|klasse|gt|groundtruth|category|community|group"
    r"|cluster|club|faction|partition|modularityclass"
)
WEAK_CLASS = r"label|labels|value|type|target|y"
NOT_CLASS = r"id|name|x|y|z|r|g|b|size|colou?r|fill|shape|shapetype|weight|degree|confidence|betweenness"
NOT_WEIGHT = (
    r"|id|.*(edge|row|link)(id|no|nr|number)|key|networkxkey|index|row|no|nr|line|label|name|type|kind"
    r"|directed|.*time.*|ts|t|.*date|year|month|day|start|end|layer|sign|colou?r|r|g|b|column\d+"
)

_THING = r"(?:node|vertex|protein|gene|user|person|character|airport|city)?(?:id|name|label)?"
_PAIRS = (("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"))
_NUMBERED = r"(?:node|vertex|v|id|name|protein|gene|user|person|actor|character|author|item|word|var)(?:id)?"


def key(name: str) -> str:
    """'Weight (kg)' and 'weight' are the same word, as are 'Node_ID' and 'nodeid'."""
    return re.sub(r"\([^()]*\)|[\W_]", "", name[:100].casefold())


def find(words: str, names: Iterable[str]) -> str | None:
    """The name that spells the earliest of `words`."""
    keys = {key(name): name for name in reversed(list(names))}
    return next((keys[word] for word in words.split("|") if word in keys), None)


def is_one_of(words: str, name: str) -> bool:
    return re.fullmatch(words, key(name)) is not None


def find_ends(names: Iterable[str]) -> tuple[str, str] | None:
    """The two names that call themselves source and target, such as 'FromNodeId' and 'ToNodeId'."""
    names = list(names)[:200]
    bare = {name: re.sub(f"^(?:node|edge)|{_THING}$", "", key(name)) for name in names}
    sources, targets = (
        [name for word in words.split("|") for name in names if bare[name] == word]
        for words in (SOURCE, TARGET)
    )
    pairs = [(source, target) for source in sources for target in targets if source != target]
    if pairs and {bare[end] for end in pairs[0]} == {"head", "tail"}:
        return min(pairs[:2], key=lambda pair: names.index(pair[0]))  # Fields disagree on which is which.
    return pairs[0] if pairs else None


def find_twins(names: Iterable[str]) -> tuple[str, str] | None:
    """Two names such as 'node1' and 'node2' or 'u' and 'v', which could also be two nodes."""
    keys = {key(name): name for name in list(names)[:200]}
    pairs = list(_PAIRS)
    for word in keys:
        if re.fullmatch(f"{_NUMBERED}[1a]", word):
            pairs.append((word, word[:-1] + ("2" if word[-1] == "1" else "b")))
    return next(((keys[one], keys[two]) for one, two in pairs if one in keys and two in keys), None)


def is_node_header(names: Iterable[str]) -> bool:
    """Whether the names are those of a node column and a class column."""
    names = list(names)[:200]
    node = find(NODE, names)
    return node is not None and find(f"{CLASS}|label", (name for name in names if name != node)) is not None
