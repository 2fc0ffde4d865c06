"""What a line plugs into: the registry, the circular, its revision and the solving of caps."""
