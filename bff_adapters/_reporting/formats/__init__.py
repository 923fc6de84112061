"""Layout and escaping: text, HTML, LaTeX, Markdown and CSV."""
