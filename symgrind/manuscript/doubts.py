"""The one table of the doubts that keep a link from being a finding. Each is counted in a scan's JSON."""

from enum import Enum


class Doubt(Enum):
    # The link claims nothing by itself.
    UNREAD = "a side is not read"
    NO_EQUALITY = "only = and \\approx are checked"
    DEFINITION = "the sides have different symbols: a definition, a law, or a step from something unsaid"
    NOTHING_COMPUTED = "two bare numbers: nothing is computed"
    TO_BE_SOLVED = "it may be a condition, an assignment or an equation to be solved"
    DENIED = "the text may show it as an example of a mistake"
    CUT_OFF = "a side begins or goes on outside the formula"
    RUNNING = "the working may go on from a result, to another quantity"
    # The notation may mean something else.
    AMBIGUOUS = "its notation can be read in another way"
    UNVOUCHED = "its notation is not plain, and no check that holds has the same"
    UNKNOWN_FUNCTION = "it has a function, a sequence or an operator of which nothing is known"
    DEPENDENT = "a symbol may depend on the variable"
    NOT_REAL_NUMBERS = "the symbols may be complex numbers, vectors, matrices or truth values"
    OTHER_ARITHMETIC = "it may be modular, binary or whole-number arithmetic, or a convolution"
    TWO_SIGNS = "one side has two signs"
    MAGNITUDE = "the result may be given without its sign"
    ARBITRARY_CONSTANT = "a constant may be arbitrary"
    CONVENTION = "so much of the formula, or of the arithmetic, fails that it may follow rules of its own"
    # Units.
    UNKNOWN_UNIT = "a word or a letter may be a unit, or a constant may convert one"
    TEMPERATURE = "a temperature may be a point on the scale or a difference"
    EMPIRICAL = "it may be an empirical formula whose constants have units"
    LETTER_REUSED = "a letter may have changed its meaning"
    # It fails as it stands, but may rest on more.
    APPROXIMATION = "an approximation with no stated order or error"
    ROUNDED_INPUT = "measured numbers may be printed with fewer digits than were used"
    CONDITION = "it holds for some signs, sizes or whole values of its symbols"
    PREMISE = "it may hold through an equation nearby"
    # It fails to follow from other equations, and a small edit mends it. These make it a query.
    NO_STEP_CLAIMED = "nothing says that it is meant to follow"
    TWIN_CASE = "the two equations may be twin cases, or two roots"
    OTHER_CASE = "the words speak of another case, or a symbol is given anew"
    LARGE_EDIT = "no small edit mends it, or the edit may be a change of notation"
    # The checker's own limits.
    UNDECIDED = "the checker could not decide it"
