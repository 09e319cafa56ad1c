"""Writing a paper as PDF, HTML, Word and a workbook."""
