"""The circular, the manual pages and the response letter as Word documents. `writer` has the entry point."""
