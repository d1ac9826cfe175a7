"""Measurements of speed, memory and statistical performance."""
