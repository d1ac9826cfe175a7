"""The standard report's tables and figures, a module for each subject. None computes an estimate."""
