"""Which column or node attribute holds the classes, and which class means unknown."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bop.graph.labels import is_placeholder
from bop.io import words
from bop.io.build.classes import KNOWN, SEVERAL, is_one_hot, is_part
from bop.io.guess.column import Column, Kind
from bop.io.guess.evidence import ForClass, Rows, Share
from bop.io.plan import Verdict
from bop.support.limits import MAX_CLASSES
from bop.support.phrases import examples, shown

_WIDE = 6  # This many columns of numbers side by side are features.
_QUALIFIERS = (Kind.MEASURE, Kind.SPLIT, Kind.CONSTANT)  # Such columns may only say more about a label.
_WHOLE_OR_HALF = re.compile(r"-?\d{1,4}(?:[.,][05]0*)?")
_PHRASE = 4  # Words
_MOST_NAMED = 12  # Other candidates, in one sentence


@dataclass(frozen=True)
class Ranking:
    """The columns with their scores as the class, best first. A label file is `required` to have one."""

    columns: dict[str, Column]
    scores: dict[str, float]
    required: bool
    wide: bool

    @property
    def candidates(self) -> list[str]:
        """The columns that could be the class. Of a wide table's many features, only the best is listed."""
        least = ForClass.FEATURE if self.wide else ForClass.RULED_OUT
        return [name for at, name in enumerate(self.scores) if not at or self.scores[name] > least]

    @property
    def long_shots(self) -> list[str]:
        """Further columns to mention as a possible class, when no candidate is strong.

        They hold a few repeated numbers, as grades do. If there are very many, as in a table of word counts,
        none is returned.
        """
        if max(self.scores.values(), default=0) > ForClass.LAST_AFTER_FEATURES:
            return []
        listed = self.candidates
        found = [name for name, each in self.columns.items() if name not in listed and _has_few_codes(each)]
        return found if len(found) <= _MOST_NAMED else []


def _has_few_codes(column: Column) -> bool:
    """Whether a few whole or half numbers recur, as grades and zones do."""
    are_codes = column.kind in (Kind.WHOLE, Kind.MEASURE) and column.is_spelt(_WHOLE_OR_HALF)
    are_codes &= not (column.unnamed and column.binary)  # Those are a table's features.
    return (
        are_codes
        and column.distinct < Rows.ENOUGH
        and _repeats(column)
        and not column.ends_with(words.NOT_CLASS)
    )


def rank_classes(columns: dict[str, Column], required: bool, few_rows: bool = False) -> Ranking:
    """Score each column as the class. A label file is `required` to have one.

    With `few_rows`, the table covers few of the graph's nodes, so a column whose values all differ may still
    be the class.
    """
    if KNOWN in columns:
        return Ranking(columns, {KNOWN: ForClass.NAMED_AS_CLASS}, required, wide=False)
    seeds = _one_label_each(columns) if few_rows and len(columns) > 1 else None
    real = [column for name, column in columns.items() if not is_one_hot(name) and name != seeds]
    seen = _without_parts(columns)
    wide = sum(each.numeric for each in real if each.name in seen) >= _WIDE
    last = real[-1] if real and (not wide or _last_stands_apart(real)) else None
    scores = {name: _score(column, wide, column is last) for name, column in seen.items()}
    if required and (only := _only_column(real, few_rows)):
        scores[only.name] = _score_by_class_name(only) or _score_alone(only, few_rows)
    if seeds:
        alone = all(each.kind in _QUALIFIERS for each in real)
        scores[seeds] = ForClass.ONE_LABEL_EACH if alone else ForClass.LABELS_OR_NAMES
    return Ranking(columns, _best_first(scores, required), required, wide)


def _one_label_each(columns: dict[str, Column]) -> str | None:
    """The column headed 'label' if its values all differ and no other is named as the class, or else None.

    It may give one example of each class or, as in a table from Gephi, the nodes' names.
    """
    name = words.find("label", columns)
    has_class = any(map(_score_by_class_name, columns.values()))
    return name if name and columns[name].unique and not has_class else None


def _best_first(scores: dict[str, float], required: bool) -> dict[str, float]:
    floor = ForClass.RULED_OUT if required else ForClass.LAST_IN_TINY_FILE
    return {
        name: scores[name] for name in sorted(scores, key=lambda name: -scores[name]) if scores[name] > floor
    }


def _without_parts(columns: dict[str, Column]) -> dict[str, Column]:
    """Drop the columns that should not compete for the class.

    Where columns of 0 and 1 make up a convincing one-hot class, they go and it stays; otherwise it goes. A
    `y` beside an `x` goes too, as a coordinate.
    """
    wholes = [column for name, column in columns.items() if is_one_hot(name) and _has_one_each(column)]
    position = words.find("y", columns) if words.find("x", columns) else None
    return {
        name: column
        for name, column in columns.items()
        if column in wholes
        or not (
            is_one_hot(name)
            or name == position
            or any(is_part(name, column.cells, each.cells) for each in wholes)
        )
    }


def _has_one_each(whole: Column) -> bool:
    """Whether columns of 0 and 1 are named as classes, or give most nodes one class and none several."""
    named = re.match(
        rf"one-hot: (?:{words.CLASS_OR_LABEL})[_=:. ].* to (?:{words.CLASS_OR_LABEL})", whole.name, re.I
    )
    return bool(named) or (SEVERAL not in whole.tally and whole.filled >= Share.HALF)


def _last_stands_apart(columns: list[Column]) -> bool:
    """Whether the last column of a wide table may be its class, rather than one more of a series.

    Q8 after Q6 and Q7 is not. If the columns have no names, the last may be if it has few different values.
    """
    stems = {re.sub(r"\d+$", "", each.name) for each in columns[-3:]}
    return len(stems) > 1 or (columns[-1].unnamed and columns[-1].distinct <= Rows.MANY)


def _only_column(columns: list[Column], few_rows: bool) -> Column | None:
    """The only column that could be a label file's class, or None if there is not exactly one.

    With `few_rows`, a column of one number throughout is taken for the labels' weight, and is not counted.
    """
    if few_rows and len(columns) > 1:
        columns = [each for each in columns if not (each.numeric and each.distinct == 1)]
    return columns[0] if len(columns) == 1 else None


def judge_class(ranking: Ranking, measured: bool = False) -> Verdict:
    """Choose the class column from a ranking, with a doubt or a note on any others that could be it.

    The verdict is False for no classes, and None for a label file in which no column stands out. In a
    `measured` table any column of numbers is expected to be a measurement, so long shots get a note and not a
    doubt.
    """
    verdict, others = _judge_candidates(ranking), ranking.long_shots
    if not others or verdict.best is None:
        return verdict
    took = f"Took {shown(verdict.best) if verdict.best else 'no column'} as the class."
    also = f"{examples(others, _MOST_NAMED)} could {'also ' * bool(verdict.best)}be the class."
    if measured and not verdict.doubt:
        return replace(verdict, note=f"{verdict.note or took} {also}")
    return replace(verdict, rival=verdict.rival or others[0], doubt=f"{verdict.doubt or took} {also}")


def _judge_candidates(ranking: Ranking) -> Verdict:
    scores, columns = ranking.scores, ranking.columns
    if not scores:
        return Verdict(None if ranking.required else False)
    best, *others = ranking.candidates
    score, suspicion = scores[best], f"{shown(best)} {_suspicion(columns[best], ranking.wide)}"
    rivals = [name for name in others if not _same_partition(columns[best], columns[name])]
    if score == ForClass.LAST_AFTER_FEATURES and not rivals and not columns[best].unnamed:
        return Verdict(best, False, f"Took {shown(best)} as the class, but only its position speaks for it.")
    if score == ForClass.ONE_LABEL_EACH:
        return Verdict(best, formerly=next(iter(others), None))
    if score >= ForClass.SURE:
        return _verdict_with_rivals(best, rivals, ranking)
    if ranking.required and score < ForClass.UNCONVINCING and list(scores.values()).count(score) > 1:
        return Verdict(None)
    also = f" Other candidates, best first: {examples(rivals, _MOST_NAMED)}." if rivals else ""
    return _unsure(ranking, best, next(iter(rivals), False), f"but {suspicion}.{also}")


def _unsure(ranking: Ranking, best: str, rival: str | bool, reason: str) -> Verdict:
    if not ranking.required and ranking.scores[best] <= ForClass.FEATURE:
        return Verdict(False, best, f"Took no column as the class, {reason}")
    formerly = False if ranking.scores[best] == ForClass.IDS_OF_A_TOPIC else None
    return Verdict(best, rival, f"Took {shown(best)} as the class, {reason}", formerly=formerly)


def _verdict_with_rivals(best: str, rivals: list[str], ranking: Ranking) -> Verdict:
    """The verdict for a convincing `best` column, which names its rivals in a doubt or in a note.

    It is a doubt if a rival scores nearly as well, or if one is a likely class too and `best` is not plainly
    named 'class', 'label' or the like.
    """
    if not rivals:
        return Verdict(best)
    took, others, scores = f"Took {shown(best)} as the class", examples(rivals, _MOST_NAMED), ranking.scores
    close = scores[best] - scores[rivals[0]] < ForClass.MARGIN
    few_words = (name for name in rivals if ranking.columns[name].distinct <= Rows.MANY)
    likely = any(scores[name] >= ForClass.REPEATED_WORDS for name in few_words)
    settled = not likely or words.is_one_of(f"{words.TRUTH}|labels?", best)
    if settled and not close:
        return Verdict(best, note=f"{took}. Other candidates, best first: {others}.")
    fit = "fits as well" if len(rivals) == 1 else "fit as well, in that order"
    return Verdict(best, rivals[0], f"{took}, but {others} {fit}.")


def _score(column: Column, wide: bool, last: bool) -> float:
    """The strongest evidence that a column holds classes."""
    if score := _score_by_class_name(column):
        return score
    weak = words.is_one_of(words.WEAK_CLASS, column.name)
    hinted = column.says(words.CLASS_OR_LABEL) and not column.says(words.NOT_TRUTH)
    if _is_unfit(column, named=weak or hinted):
        return ForClass.NAMED_FOR_SOMETHING_ELSE if _could_still_group(column) else ForClass.RULED_OUT
    if not _repeats(column):
        return _score_in_tiny_file(column, last)
    if weak:
        return ForClass.WEAKLY_NAMED - words.rank(words.WEAK_CLASS, column.name)
    if hinted:
        return ForClass.CLASS_WORD_IN_NAME
    if column.kind is Kind.IDENTIFIER:
        return ForClass.IDS_OF_A_TOPIC if column.says(words.TOPIC) else ForClass.OTHER_IDS
    return ForClass.TOPIC_WORD_IN_NAME if column.says(words.TOPIC) else _score_by_values(column, wide, last)


def _score_by_class_name(column: Column) -> float | None:
    if not words.is_one_of(words.CLASS, column.name) or column.kind is Kind.SPLIT:
        return None
    if column.distinct == 1 and column.filled == 1 and len(column.cells) > 2:
        return ForClass.SUSPECT
    bonus = ForClass.NAMED_AS_TRUTH_BONUS if words.is_one_of(words.TRUTH, column.name) else 0
    return ForClass.NAMED_AS_CLASS - words.rank(words.CLASS, column.name) + bonus


def _is_unfit(column: Column, named: bool) -> bool:
    if column.kind in (Kind.EMPTY, Kind.MEASURE, Kind.TIME, Kind.ROW_NUMBER, Kind.SPLIT):
        return True
    described = column.ends_with(words.NOT_CLASS) and (column.numeric or len(column.name) > 1)
    own_ids = column.kind is Kind.IDENTIFIER and not _repeats(column)
    return column.distinct > MAX_CLASSES or (not named and (described or own_ids))


def _could_still_group(column: Column) -> bool:
    """Whether a few colours, shapes or years recur, which may be all that a file says about its groups."""
    are_words = column.kind is Kind.TEXT and not column.numeric
    are_years = column.kind is Kind.TIME and column.integers is not None
    few = column.distinct < Rows.ENOUGH and _repeats(column)
    return (are_words or are_years) and few and not column.says(words.PREDICTION)


def _repeats(column: Column) -> bool:
    """Whether values repeat enough to be classes: at most two different ones for every three filled cells.

    Under a heading such as 'label', where many nodes may be unlabelled, empty cells count as filled.
    """
    filled = 1 if words.is_one_of(words.WEAK_CLASS, column.name) else column.filled
    return 2 <= column.distinct <= MAX_CLASSES and 3 * column.distinct <= 2 * round(
        filled * len(column.cells)
    )


def _score_alone(column: Column, few_rows: bool) -> float:
    one_each = few_rows and not column.numeric and not column.ends_with(words.NOT_CLASS)
    suspect = column.kind in (Kind.SPLIT, Kind.CONSTANT)
    suspect |= column.unique and column.count > Rows.TINY_FILE and not one_each
    suspect |= column.kind is Kind.TIME and not column.small  # A year at school is a class.
    suspect |= column.kind is Kind.MEASURE and not _repeats(column)
    return ForClass.SUSPECT if suspect and column.count > 2 else ForClass.ONLY_COLUMN


def _score_in_tiny_file(column: Column, last: bool) -> float:
    if column.distinct < 2 or column.count > Rows.TINY_FILE or words.is_one_of("label|name", column.name):
        return ForClass.RULED_OUT
    return ForClass.LAST_IN_TINY_FILE if column.unnamed and last else ForClass.ANY_IN_TINY_FILE


def _score_by_values(column: Column, wide: bool, last: bool) -> float:
    if column.numeric and column.says(words.FEATURES) and not wide:
        return ForClass.FEATURE
    if column.kind is Kind.FLAG:
        return ForClass.SUSPECT if column.says(words.FLAG) else ForClass.TWO_VALUES
    if not column.numeric or is_one_hot(column.name):
        return ForClass.FREE_TEXT if _is_free_text(column) else ForClass.REPEATED_WORDS
    if wide and last:
        return ForClass.LAST_BIT_AFTER_FEATURES if column.binary else ForClass.LAST_AFTER_FEATURES
    if wide:
        return ForClass.FEATURE
    return ForClass.TWO_VALUES if column.binary else ForClass.REPEATED_NUMBERS


def _is_free_text(column: Column) -> bool:
    """Whether cells are phrases that seldom repeat, or are headed as remarks."""
    phrases = np.mean([len(cell.split()) for cell in column.sample]) >= _PHRASE
    return bool(phrases and 4 * column.distinct > column.count) or column.ends_with(words.REMARK)


def _suspicion(column: Column, wide: bool) -> str:
    if column.kind is Kind.IDENTIFIER and _repeats(column):
        return "holds ids that repeat, which may or may not be classes"
    if column.kind in (Kind.SPLIT, Kind.TIME, Kind.FLAG, Kind.MEASURE):
        return f"looks like {column.kind.value}"
    if column.ends_with(words.NOT_CLASS) and _could_still_group(column):
        return "has a few values that repeat, which may or may not be classes"
    if column.distinct == 1:
        return "gives every node the same class"
    if wide or column.says(words.FEATURES):
        return "looks like one of many features"
    return "has values that hardly repeat"


def _same_partition(one: Column, two: Column) -> bool:
    return bool((pd.factorize(one.cells)[0] == pd.factorize(two.cells)[0]).all())


def describes_ends(by_node: np.ndarray) -> bool:
    """Whether a pair of edge columns, such as 'from_team' and 'to_team', is an attribute of the nodes.

    It is if nearly every node has the same value on all its edges. That is true of a player's team, but not
    of the port that a computer uses.
    """
    return bool((by_node == SEVERAL).mean() <= 1 - Share.NEARLY_ALL)


def judge_unknown(classes: list[str], text: str, as_before: bool) -> Verdict:
    """The class that means unknown, or False. `text` is the table that they come from, if any."""
    if words.DATABASE_NULL in classes and not as_before:
        return Verdict(words.DATABASE_NULL)
    spelt = {name.removesuffix(".0") for name in classes}
    suspects = [name for name in classes if is_placeholder(name.removesuffix(".0"), spelt)]
    # R quotes text but not its missing value, and NaN is how other tools write a missing number.
    if "NA" in suspects and '"NA"' not in text and text.lstrip().startswith('"'):
        return Verdict("NA")
    mark = next((name for name in suspects if name.lower() == "nan"), False)
    if mark or not suspects:
        return Verdict(mark)
    return Verdict(False, suspects[0], f"Kept {shown(suspects[0])} as a class, but it may mean unknown.")
