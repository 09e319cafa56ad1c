"""The one model of a typeset paper, from which every format is written."""
