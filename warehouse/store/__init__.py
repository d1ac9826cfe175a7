"""The warehouse file: opening it, building its models, and changing it safely."""
