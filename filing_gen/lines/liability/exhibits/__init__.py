"""The line's exhibits, from the statewide changes to the supporting data of each subline."""
