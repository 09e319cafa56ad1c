"""The proportion mature, or past any other change, at each length or age."""
