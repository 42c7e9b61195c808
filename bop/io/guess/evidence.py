"""How much evidence a guess needs, and what each piece is worth to a column that competes for a role.

Scores are compared only within a role. The runner-up raises a doubt if it comes within the role's margin.
"""


class Rows:
    """How many rows, or different values, it takes to see a pattern."""

    FEW = 5  # With fewer, any pattern may be chance.
    TINY_FILE = 8  # Up to here, classes need not repeat, and rows need share no node.
    ENOUGH = 12  # This many different numbers are too many to be ratings or groups.
    MANY = 20


class Seen:
    """How much of a large table is looked at."""

    TOP_ROWS = 20  # A header stands among these.
    COLUMNS = 50
    CELLS = 200  # To see how a column is spelt.
    ROWS = 2000  # To see the shape of the rows.
    ROWS_FOR_NODES = 50_000  # To see whether a name comes again.


class Share:
    """The shares of cells or rows that count as a rule, although there are exceptions."""

    NEARLY_ALL = 0.9
    LARGE = 0.8
    MOST = 0.7
    HALF = 0.5
    SOME = 0.3
    FEW = 0.2


class ForClass:
    """A column gets the score of the first of these that it shows."""

    NAMED_AS_CLASS = 6.5
    NAMED_AS_TRUTH_BONUS = 1.5  # 'class' or 'gt' beats 'community' without a doubt.
    WEAKLY_NAMED = 4.5  # 'label', 'value', 'type'
    ONE_LABEL_EACH = 4.0  # 'label' in a few rows, beside nothing but weights or a split
    CLASS_WORD_IN_NAME = 3.4
    TOPIC_WORD_IN_NAME = 3.3
    REPEATED_WORDS = 2.2
    LAST_AFTER_FEATURES = 1.6
    REPEATED_NUMBERS = 1.1
    TWO_VALUES = 1.0
    ONLY_COLUMN = 1.0
    FREE_TEXT = 1.0  # Many different phrases, as in a description.
    LABELS_OR_NAMES = 0.9  # 'label' in a few rows, beside another column that could be the class
    LAST_BIT_AFTER_FEATURES = 0.6
    SUSPECT = 0.5  # Constant, named like a flag, or the only column and unlike classes.
    IDS_OF_A_TOPIC = 0.3  # 'team_id'
    FEATURE = 0.1
    OTHER_IDS = 0.05  # 'parent_id' is offered, and not taken.
    NAMED_FOR_SOMETHING_ELSE = -0.9  # 'colour' and 'year' are also offered, and not taken.
    LAST_IN_TINY_FILE = -1.0
    ANY_IN_TINY_FILE = -2.0
    RULED_OUT = -9.0

    SURE = 1.0  # From here up, a column needs no doubt of its own.
    UNCONVINCING = 0.0  # Below this, a tie for first place in a label file is left to the user.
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
    RULED_OUT = -9.0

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


class ForSheet:
    """A worksheet adds up what it shows."""

    TABLE = 4.0  # It has two columns.
    APT_HEADER = 2.0
    INAPT_HEADER = -1.0
    HIDDEN = -3.5  # Old or auxiliary data, however apt its header


class ForArray:
    """One of a file's arrays as the graph."""

    NAMED_MATRIX = 4.0
    EDGES = 2.5
    LARGEST = 1.0
