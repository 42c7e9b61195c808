"""Graph files in, and results out.

A file is read in four steps. `tables/` and `formats/` split it. `planning/` makes each decision, from the
user's keyword or else by asking a judge in `guess/`. `build/` carries out that plan and guesses nothing.
`checks/` warns if the result looks misread.
"""
