"""The process that the add-in starts: ``pythonw -I -m pipexl.excel.server CLSID N``.

N only makes each command line new, since xlwings' DLL keeps one server for each that it has seen.
"""

import os
import sys

if __name__ == "__main__":
    os.chdir(sys.prefix)  # Excel's working folder may be a workbook's: neither hold it nor load from it
    import xlwings

    xlwings.serve(sys.argv[1])
