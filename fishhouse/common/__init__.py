"""What every layer uses: errors, findings, phrases, quoting and progress. Imports nothing else of ours."""
