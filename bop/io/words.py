"""The words that people and tools put at the head of a column, likeliest first, and in its cells."""

import re
from collections.abc import Iterable
from itertools import permutations, product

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
TRUTH = r"class|classes|classname|classlabel|classeo|classe|klasse|gt|groundtruth"
CLASS = rf"{TRUTH}|category|community|group|cluster|club|faction|partition|modularityclass"
CLASS_OR_LABEL = rf"{CLASS}|labels?"
WEAK_CLASS = r"label|labels|value|type|target|y"
TOPIC = (
    r"type|topic|subject|genre|species|party|department|dept|team|conference|field|role|kind|diagnosis"
    r"|outcome|survived|churn"
)
PREDICTION = r"pred|predicted|prediction"
NOT_TRUTH = rf"{PREDICTION}|score|size|count|prob|probability|mask"
NOT_CLASS = (
    r"name|x|y|z|r|g|b|size|colou?r|fill|shape|shapetype|weight|(in|out)?degree|confidence|betweenness|age"
    rf"|count|rank|width|height|eccentricity|triangles|selected|score|{PREDICTION}"
)
NOT_WEIGHT = (
    r"label|name|type|kind|directed|layer|sign|colou?r|[rgb]|line|code|zip|lat|lon|latitude|longitude"
    r"|relation|predicate|betweenness"
)
DISTANCE = (
    r"distances?|dist|dissimilarity|length|len|km|kilomet(er|re)s|miles?|met(er|re)s|latency|delay|price|fare"
    r"|toll|resistance|travel|traveltime|afstand|entfernung|distanz|distancia"
)
QUANTITY = (
    r"height|width|length|depth|weight|mass|age|income|salary|price|area|volume|temperature|bmi|cm|mm|kg"
)
REMARK = r"description|desc|comments?|notes?|remarks?|bio|abstract|summary|text"
MEMBER = (
    r"(?:user|person|actor|author|member|student|pupil|respondent|customer|director|player|employee)(?:s|id)?"
)
AFFILIATION = r"(?:item|event|movie|film|paper|group|club|course|product|book|board|team|project)(?:s|id)?"
NEIGHBOUR = r"neighbou?r|friend|connection|contact|target|alter|nomination|nominee|choice"
NEIGHBOURS = rf"(?:{NEIGHBOUR})s|neighbou?r|adjacent|adjacency"
TITLE = (
    r"(?:friend|friendship|neighbou?r|network|graph|list|table|survey|tie|link|edge|relation|contact)s?"
    r"|adjacency|data|dataset|wave|sociogram"
)
RELATION = r"relation|relationship|rel|predicate|interaction|edgetype|interactiontype"
REFERENCE = r"pubmed|pmid|organism|taxon|taxid|entrez"
SIGNIFICANCE = r"p|[pqe]val(ue)?|padj|fdr"
DATE = r"timestamp|datetime|date"
TIME = rf"{DATE}|time|ts|t|epoch|year|month|day|week|hour|season|step|start|end|since|created|updated|at"
IDENTIFIER = (
    r"id|ids|[sgu]?uid|pmid|key|networkxkey|index|idx|row|no|nr|(edge|row|link)(id|no|nr|number)"
    r"|(osm|object|msg|message|event|trip)id"
)
CASE = (
    r"(?:patient|subject|sample|participant|respondent|specimen|case|student|customer|record)"
    r"(?:code)?(?:number|no|nr|num)?"
)
RANK = r"rank|ranking|seniority|order|position|place|score|age|tenure"
OF_EDGE = r"id|edge|link|row|interaction|record|transaction|message|call|event|trip|edgeid|linkid|no|nr|key"
ROW = r"|unnamed\d+|index|level0|row|rownames?|rowid|rowname"
FEATURES = r"x|features?|feats?|attr|attrb|attributes|embeddings?"
SPLIT = r"split|splits|fold|masks?|train|training|test|val|valid|validation"
FLAG = r"is|has|in|flag|selected|visible|hidden|active|known|label+ed"
DRAWING = r"width|thickness|opacity|size"
TOTAL = (
    r"(?:grand|sub|column)?totals?|totaal|totale|totalgénéral|sum|summe|gesamt|gesamtergebnis|somme"
    r"|mean|average|avg|moyenne|gemiddelde|mittelwert"
)
STATISTIC = (
    rf"{TOTAL}|all|overall|median|min|max|minimum|maximum|sd|std|stdev|stddev|variance|count|n|σ"
    r"|se|sem|stderr|standard(?:deviation|error)|range"
)


def _in_any_case(*cells: str) -> set[str]:
    return {spelt for cell in cells for spelt in (cell, cell.upper(), cell.title())}


# Whole cells
ARROWS = {"->", "--", "-", "→", "<->", "=>"}
DASHES = {"-", "–", "—", "."}
NOT_AVAILABLE = {"NA", "NaN", "nan"}
DATABASE_NULL = r"\N"
MISSING = {"", "?", DATABASE_NULL, "N/A", "n/a", "None", *_in_any_case("null"), *NOT_AVAILABLE, *DASHES}
TRUE, FALSE = _in_any_case("true"), _in_any_case("false")
TICKS = {"1", "1.0", "✓", *TRUE, *_in_any_case("x", "yes")}
ZEROS = {"", "0", "0.0", "0.000000000000000000e+00", *FALSE}
YES = TICKS | _in_any_case("y", "t")  # These letters may also name a column.
NO = ZEROS | DASHES | {"NA", *_in_any_case("no", "n", "f")}

_LONGEST_NAME, _MOST_NAMES = 100, 200  # Letters of a heading, and headings of a row, that are looked at.
_THING = r"(?:node|vertex|protein|gene|user|person|character|airport|city|station)?(?:id|name|label)?"
_SUFFIXES = (("1", "2"), ("a", "b"), ("x", "y"), ("i", "j"))
_NODE_NOUN = (
    r"(?:node|vertex|v|id|name|protein|gene|user|person|actor|character|author|item|word|var|interactor|city)"
)
_PAIRS = (("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"), ("subject", "object"), ("h", "t"))


def key(name: str) -> str:
    """'Weight (kg)' and 'weight' are the same word, as are 'Node_ID' and 'nodeid'."""
    return re.sub(r"\([^()]*\)|[\W_]", "", name[:_LONGEST_NAME].casefold())


def parts(name: str) -> list[str]:
    """The words of 'combined_score' or 'TravelTime'."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:_LONGEST_NAME]).casefold())


def rank(words: str, name: str) -> float:
    """A small penalty that keeps the earlier of two words ahead."""
    return words.split("|").index(key(name)) / 100 if key(name) in words.split("|") else 0


def find(words: str, names: Iterable[str]) -> str | None:
    """The name that spells the earliest of `words`."""
    keys = {key(name): name for name in reversed(list(names))}
    return next((keys[word] for word in words.split("|") if word in keys), None)


def is_one_of(words: str, name: str) -> bool:
    return re.fullmatch(words, key(name)) is not None


def says(words: str, name: str) -> bool:
    """Whether the name, or one of its words, is among `words`."""
    return any(re.fullmatch(words, word) for word in (key(name), *parts(name)))


def ends_with(words: str, name: str) -> bool:
    """Whether the name, or its last word, which says what the column is, is among `words`."""
    return any(re.fullmatch(words, word) for word in (key(name), *parts(name)[-1:]))


def is_unnamed(name: str) -> bool:
    """Whether the reader, pandas or R has merely numbered the column."""
    return re.fullmatch(r"column \d+|[VX]?\d+", name) is not None


def heads_rows(name: str) -> bool:
    """Whether pandas or R gives this name to row numbers. R's 'X' may also be a column of the user's."""
    return is_one_of(ROW, name) or name == "...1"


def find_ends(names: Iterable[str]) -> tuple[str, str] | None:
    """The two names that call themselves source and target, such as 'FromNodeId' and 'ToNodeId'."""
    names = list(names)[:_MOST_NAMES]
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
    keys = {key(name): name for name in list(names)[:_MOST_NAMES]}
    pairs = list(_PAIRS)
    for word in keys:
        for one, two in _SUFFIXES:
            if word.endswith(one) and re.fullmatch(f"{_NODE_NOUN}(?:id)?", word.removesuffix(one)):
                pairs.append((word, word.removesuffix(one) + two))
        if re.fullmatch(r".{4,}er", word):
            pairs.append((word, word[:-1] + "e"))  # caller, callee
    return next(((keys[one], keys[two]) for one, two in pairs if one in keys and two in keys), None)


def find_end_pairs(names: Iterable[str], source: str, target: str) -> dict[str, tuple[str, str]]:
    """Find pairs of columns that say the same thing about each end, under the word for that thing.

    'from_team' and 'to_team' give {'team': ('from_team', 'to_team')}.
    """
    pairs: dict[str, tuple[str, str]] = {}
    split = {
        name: parts(re.sub(r"\d+", r" \g<0>", name))
        for name in list(names)[:_MOST_NAMES]
        if not is_unnamed(name)
    }
    markers = [(key(source), key(target)), *_SUFFIXES, *product(SOURCE.split("|"), TARGET.split("|"))]
    for one, two in permutations(split, 2):
        unlike = [pair for pair in zip(split[one], split[two], strict=False) if pair[0] != pair[1]]
        if len(split[one]) == len(split[two]) > 1 and len(unlike) == 1 and unlike[0] in markers:
            pairs.setdefault(" ".join(word for word in split[one] if word != unlike[0][0]), (one, two))
    return pairs


def is_node_header(names: Iterable[str]) -> bool:
    """Whether the names are those of a node column and a class column."""
    names = list(names)[:_MOST_NAMES]
    node = find(NODE, names)
    return node is not None and find(f"{CLASS}|label", (name for name in names if name != node)) is not None
