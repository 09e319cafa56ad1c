"""Landings, discards and effort from a dockside survey's interviews."""
