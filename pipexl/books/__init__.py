"""Workbooks without Excel: building the templates, and recalculating any workbook."""
