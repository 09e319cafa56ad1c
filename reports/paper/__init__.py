"""Assembling a paper from its methods' chapters and its author's text."""
