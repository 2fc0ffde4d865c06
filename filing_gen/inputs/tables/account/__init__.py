"""What the reader notes of a table: the rows that it leaves out, and what each column holds."""
