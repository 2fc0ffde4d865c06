"""A rating manual as data: its steps and tables, the rating of a risk or a book, and its pages."""
