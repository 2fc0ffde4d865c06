"""filing.yaml: its layers, and the settings that every filing has."""
