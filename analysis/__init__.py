"""The methods and what runs them. execute.py builds one analysis."""
