"""Turn a Quarto project into HTML, Word and PDF, with or without Quarto itself."""
