"""A batch set against the stored rows: what it would add, change and remove."""
