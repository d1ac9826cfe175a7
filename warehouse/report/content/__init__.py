"""The standard report's sentences, tables and figures, by subject. None computes an estimate."""
