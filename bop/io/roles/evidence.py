"""What each piece of evidence is worth to a column that competes for a role.

Scores are compared only within a role. The runner-up raises a doubt if it comes within the role's margin.
"""


class ForClass:
    """A column gets the score of the first of these that it shows."""

    NAMED_AS_CLASS = 6.5
    NAMED_AS_TRUTH_BONUS = 1.5  # 'class' or 'gt' beats 'community' without a doubt.
    WEAKLY_NAMED = 4.5  # 'label', 'value', 'type'
    CLASS_WORD_IN_NAME = 3.4
    TOPIC_WORD_IN_NAME = 3.3
    REPEATED_WORDS = 2.2
    LAST_AFTER_FEATURES = 1.6
    REPEATED_NUMBERS = 1.1
    TWO_VALUES = 1.0
    ONLY_COLUMN = 1.0
    FREE_TEXT = 1.0  # Many different phrases, as in a description.
    LAST_BIT_AFTER_FEATURES = 0.6
    SUSPECT = 0.5  # Constant, named like a flag, or the only column and unlike classes.
    FEATURE = 0.1
    LAST_IN_TINY_FILE = -1.0
    ANY_IN_TINY_FILE = -2.0
    RULED_OUT = -9.0

    SURE = 1.0  # From here up, a column needs no doubt of its own.
    UNCONVINCING = 0.0  # Below this, equals cannot be told apart.
    MARGIN = 1.0


class ForWeight:
    """A column gets the score of the first of these that it shows, and competes with `NO_WEIGHT`."""

    NAMED_WEIGHT = 9.0
    NAMED_LIKE_WEIGHT = 6.0
    WEIGHT_WORD_IN_NAME = 3.0
    OVERALL_BONUS = 1.5  # 'combined_score' beats the scores that make it up.
    PLAIN_NUMBERS = 1.6
    DISTANCE = 1.5
    MARKS_TIES_AMONG_ALL_PAIRS = 1.0
    MAYBE_FLAG = 0.5
    MAYBE_COUNTER = 0.5
    NO_WEIGHT = 0.0
    LIKELY_TIME_OR_ID = -0.5
    NO_STRENGTH = -0.5  # p-values, or nothing but zeros

    MARGIN = 1.0


class ForEnds:
    """A pair of columns adds up what it shows, less what counts `AgainstEnd` for each of the two."""

    NAMED_AS_ENDS = 7.0
    NAMED_AS_TWINS = 4.5
    SHARED_VALUES = 3.0  # Times the share of values that both hold.
    FIRST_THAT_FIT = 1.5
    NUMBERS_WITH_WORDS = -1.0
    EACH_PLACE_TO_THE_RIGHT = -0.05

    CHANCE_AGREEMENT = 0.3  # What is left of `SHARED_VALUES` among small whole numbers.
    MARGIN = 0.75


class AgainstEnd:
    """Penalties on one column, which add up."""

    EMPTY = 9.0
    SPARSE_OR_ARROWS = 6.0
    NOT_NAMES = 5.0  # Row numbers, times or measures
    NAMED_FOR_ANOTHER_ROLE = 4.0
    SPLIT_OR_FLAG = 3.0
    ID_OF_THE_EDGE = 2.5
    BEFORE_A_PAIR = 2.5
    BETWEEN_A_PAIR = 2.5
    FEW_WORDS = 2.5
    CONSTANT_REFERENCE = 2.0
    MAYBE_CLOCK = 1.0
    FEW_VALUES = 1.0
    COUNTS_ROWS = 0.7
    IDS_LIKE_DATES = 0.5

    UNFIT = 2.0  # From here up, a column is not among the first that fit.


class ForNodeColumn:
    """A label file's column scores the share of its rows that name a node, adjusted by these."""

    NAMED_AS_NODE_BONUS = 0.5  # Times that share
    FIRST = 0.01
    ROW_NAMES = -0.3  # Times that share
    NAMED_AS_CLASS = -2.0
