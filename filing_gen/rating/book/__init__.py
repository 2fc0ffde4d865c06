"""A whole book rated under a manual, exactly and fast.

    book = open_book(table, manual.columns, optional=[COVERAGE])
    for rated in rate_book(manual, book):
        cents = rated.premium.units(2)

`loading` and `frames` number the different cells of each column. `placing` looks each up once, by the manual's own
rule. `rater` takes the rows through the manual's order of calculation, some thousands at a time, on the `Numbers` of
`numbers` and `operations`. No formula reaches SQL. Import these modules only where a book is rated, since numpy is
slow to start.
"""
