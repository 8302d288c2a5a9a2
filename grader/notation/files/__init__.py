"""Files: YAML and JSON documents, answer files and spreadsheets."""
