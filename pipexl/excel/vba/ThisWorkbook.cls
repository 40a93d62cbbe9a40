Option Explicit

Private WithEvents Host As Application

Private Sub Workbook_Open()
    Dim book As Workbook
    Set Host = Application
    For Each book In Application.Workbooks
        PxRebind book
    Next book
End Sub

Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    PxRebind Wb
End Sub
