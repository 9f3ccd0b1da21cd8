"""Results to HTML, Markdown, workbooks, charts and maintenance-system files."""
