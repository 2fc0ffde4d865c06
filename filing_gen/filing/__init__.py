"""What a line plugs into: the registry, its circular, and the pages that every filing has."""
