"""The checks that every filing gets, whatever its line. `every_filing` runs them."""
