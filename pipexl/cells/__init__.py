"""The one boundary between cells and physics: values, units, text forms, broadcasting and errors."""
