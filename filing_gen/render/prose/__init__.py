"""The one pass over a page's templates. The PDF, Word, the review page and figures.json each draw its result."""
