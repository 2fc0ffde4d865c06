"""The parts of `amend`: from what is asked to the settings of an amendment, and those as a folder."""
