"""Adapters for statistics that the user supplies: as numbers, frames or text."""
