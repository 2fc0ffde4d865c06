"""Loss development."""
