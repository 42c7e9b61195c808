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
TRUTH = r"class|classes|classname|classlabel|classeo|classe|klasse|gt|groundtruth"
TOPIC = (
    r"type|topic|subject|genre|species|party|department|dept|team|conference|field|role|kind|diagnosis"
    r"|outcome|survived|churn"
)
NOT_TRUTH = r"pred|predicted|prediction|score|size|count|prob|probability|mask"
NOT_CLASS = (
    r"name|x|y|z|r|g|b|size|colou?r|fill|shape|shapetype|weight|(in|out)?degree|confidence|betweenness|age"
    r"|count|rank|width|height|eccentricity|triangles|selected|score|pred|predicted|prediction"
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

_THING = r"(?:node|vertex|protein|gene|user|person|character|airport|city|station)?(?:id|name|label)?"
_SUFFIXES = (("1", "2"), ("a", "b"), ("x", "y"), ("i", "j"))
_NODE_NOUN = (
    r"(?:node|vertex|v|id|name|protein|gene|user|person|actor|character|author|item|word|var|interactor|city)"
)
_PAIRS = (("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"), ("subject", "object"), ("h", "t"))


def key(name: str) -> str:
    """'Weight (kg)' and 'weight' are the same word, as are 'Node_ID' and 'nodeid'."""
    return re.sub(r"\([^()]*\)|[\W_]", "", name[:100].casefold())


def parts(name: str) -> list[str]:
    """The words of 'combined_score' or 'TravelTime'."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100]).casefold())


def rank(words: str, name: str) -> float:
    """A small penalty that keeps the earlier of two words ahead."""
    return words.split("|").index(key(name)) / 100 if key(name) in words.split("|") else 0


def find(words: str, names: Iterable[str]) -> str | None:
    """The name that spells the earliest of `words`."""
    keys = {key(name): name for name in reversed(list(names))}
    return next((keys[word] for word in words.split("|") if word in keys), None)


def is_one_of(words: str, name: str) -> bool:
    return re.fullmatch(words, key(name)) is not None


def heads_rows(name: str) -> bool:
    """Whether pandas or R gives this name to row numbers. R's 'X' may also be a column of the user's."""
    return is_one_of(ROW, name) or name == "...1"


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
        for one, two in _SUFFIXES:
            if word.endswith(one) and re.fullmatch(f"{_NODE_NOUN}(?:id)?", word.removesuffix(one)):
                pairs.append((word, word.removesuffix(one) + two))
        if len(word) > 5 and word.endswith("er"):
            pairs.append((word, word[:-1] + "e"))  # caller, callee
    return next(((keys[one], keys[two]) for one, two in pairs if one in keys and two in keys), None)


def is_node_header(names: Iterable[str]) -> bool:
    """Whether the names are those of a node column and a class column."""
    names = list(names)[:200]
    node = find(NODE, names)
    return node is not None and find(f"{CLASS}|label", (name for name in names if name != node)) is not None
