"""The standard report's tables and figures, by subject. None computes an estimate."""
