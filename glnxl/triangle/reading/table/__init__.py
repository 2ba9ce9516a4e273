"""Tables with a row for each record: listings, long tables, keyed tables and `by_origin`.

They all find their headings and columns in `columns`, by the vocabulary in `words`. `body` reads
their rows, `chosen_rows` applies the options `rows` and `subtract`, `accounting` and `questions`
ask about any column that could change a sum, and `positions` turns amounts to date into movements.
"""
