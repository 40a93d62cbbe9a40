"""The link to Excel: xlwings UDFs, ribbon actions, the add-in and its installation."""
