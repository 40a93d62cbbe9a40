' The one callback of every ribbon button. See ribbon.py.
Option Explicit

Public Sub PxOnAction(control As IRibbonControl)
    Dim failure As String
    PxEndPause
    failure = PxRun(Application.ActiveWorkbook, control.ID, Empty)
    Application.StatusBar = False
    If failure <> "" Then MsgBox failure, vbExclamation, "pipexl"
End Sub
