"""Finding the reason for an error on a sheet.

A true Excel error cannot carry text. So the reason is found by reading the cell's formula and running
its pipexl calls again. Nothing is remembered, and so nothing goes stale when rows move, a workbook is
reopened or Python restarts.
"""
