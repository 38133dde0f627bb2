"""The numbers that recovery is tuned by. The candidate with the lowest total wins.

A cost says how unlikely a slip is. One wrong token costs about 2.
"""

# Single edits. A token that finishes or continues what is open is the likeliest to be forgotten;
# a made-up name or number is a guess at meaning, and so comes after a deletion.
INSERT_FINISHING = 1.7
INSERT_SEPARATOR = 1.8
INSERT = 2.0
DELETE = 2.1
DELETE_LONE_WORD = 1.3  # a line that has only been begun
DELETE_BLOCK_END = 2.8  # a closer under deeper lines was meant; its opener is what is lost
INSERT_VALUE = 2.3
REPLACE = 2.7
REPLACE_LOOKALIKE = 1.3  # a misspelt keyword, or `:` for `;`
REPLACE_EQUALS = 2.2  # `=` for `==` is common, but so is a half-typed line before an assignment
HINTED = 1.5  # the grammar's `%repair` names it
NUDGE = 0.1  # a replacement is so much likelier to finish or separate, and less to be a value
OTHER_LINE = 0.2  # a token between two lines joins the one that the grammar does not suggest

# Longer edits. A line that is half typed lacks many tokens for one reason, so each adds little.
INSERT_NEXT = 0.48
DEAR_TOKENS = 4
INSERT_LATER = 0.1  # each token after those
DELETE_NEXT = 0.9
SAME_SLIP = -1.0
OPEN_BLOCK = 2.2  # the header of an indented block, which the layout vouches for
OPEN_BLOCK_NEXT = 0.15
SKIP_LINE = 5.0  # each line that is given up, after the first
FOREIGN = 4.1  # a line that is not in the language at all, if no `error` production takes it
FOREIGN_NEXT = 0.3
FOREIGN_TOKENS = 4  # such a line fails within so many
FOREIGN_LINES = 12
SKIPPED_LINE_TOKENS = 25  # so many count as a line, where lines are longer

# A slip is mostly at the token where the parser fails, and else just before.
FIRST_TOKEN_BACK = 0.25
TOKEN_BACK = 0.05
LINE_BACK = 0.3
DISTANT = 0.2
SECOND_SLIP = 0.5  # a distant repair that leaves the error in place must be clearly right

# An `error` production beats three edits, and loses to two.
ERROR_PRODUCTION = 3.7
ERROR_TOKEN = 0.03
ERROR_OUTER = 0.1  # of two productions that both work, the inner keeps more
ERROR_RAGGED = 0.5  # it resumes in the middle of the mess, and not at the start of a line

# Lexical repairs.
END_UNCLOSED = 1.4
END_MALFORMED = 1.3  # a string that has its closer, and something wrong inside
END_IN_LINE = 0.3  # code or a comment ends before its line does
END_LATER = 0.001  # of two cuts that both work, the earlier keeps more
STRAY_OPENER = 1.05  # on top of ending its block
END_RUN_ON = 1.2  # the first string that spans lines; the last is only where the quotes run out
END_EARLY = 2.4  # a token that did find a closer, but perhaps another's
END_LATE = 7.0  # it could have ended on an earlier line; this may only hide another slip
END_INSIDE_CODE = 2.5  # the next line looks like more of the same code
SUPPLY_OPENER = 2.2
SWALLOW_OUTDENTED_LINE = 1.5
SWALLOW_STRUCTURE = 1.3  # a token of the language proper becomes host code
SWALLOW_LINE = 1.0  # a block that is not code runs on
SPLITS_WORD = 0.3
STARTS_LINE = -0.6
SWALLOW_TOKEN = 0.75  # a change of mode makes one token of several
SWALLOW_REST = 7.5  # or of all that is left, which always parses

# Each point of layout strain; see layout.py.
STRAIN = 1.2
TELLING_STRAIN = 4  # one wrong repair leaves no more; the rest is likely the text's own
NOISE = 0.7  # and so much of that is let off
RUN_ON_LINE = 1.2  # a line near the error goes on with the one before, yet is not indented

# Failing again. That is another slip at best, and the sooner it comes the likelier it is ours.
FAILS = 3.4
FAILS_SOON = 24.0
NEW_LINE_TOKENS = 5  # getting into a new line is worth this many tokens
FLUENT_TOKENS = 12  # a repair that parses this far was right, and the text is not host code
NEW_LINE_FLUENT = 3  # or this far, if it only adds the last token of a line

CLOSE = 0.7  # candidates this near the best run on past the horizon, until one is left
FLAT_CLOSE = 1.5  # where no indentation helps to choose
TIE = 0.04  # totals this close are a toss-up, and so make no fix

# Bounds on the work for one error.
TOKENS_BACK = 12
LINE_TOKENS = 60
TOKENS_AHEAD = 80
RUN_OFF_TOKENS = 300
FLAT_RUN_OFF_TOKENS = 1500
RUN_ON_TOKENS = 300  # between two strings that a lost quote has turned inside out
MIN_TOKENS_AHEAD = 20  # for a candidate that resumes late
LAST_RESORT_TOKENS = 4
COMPLETION_TOKENS = 12
ERROR_DEPTH = 60
ERROR_SKIP = 200
DISTANT_SITES = 16
CUT_LINES = 2000

# Past this many errors in a text, recovery turns cheap and silent.
MAX_RECOVERIES = 100
# It is cheap too under so many open constructs, and at the end of the text leaves them unfinished.
MAX_DEPTH = 5000
