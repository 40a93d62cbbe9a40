' Runs an action: Python says what to do, one step at a time. See steps.py.
Option Explicit
Option Private Module

' No formula can supply a Workbook, so no formula can start an action.
Public Function PxRun(ByVal book As Workbook, ByVal action As String, ByVal argument As Variant) As Variant
    Dim order As Variant
    order = PxTalk(0, Array(action, argument))
    Do While order(1) <> "done"
        order = PxTalk(order(0), Perform(book, order))
    Loop
    PxRun = order(2)
End Function

' An order is a ticket, a verb and its arguments. The reply is an error's text, and an answer.
Private Function Perform(ByRef book As Workbook, ByRef order As Variant) As Variant
    Dim answer As Variant
    On Error GoTo Failed
    Select Case order(1)
        Case "look"
            answer = PxDescribe(book.Worksheets(order(2)).Evaluate(order(3)))
        Case "active"
            answer = PxDescribe(Application.ActiveCell)
        Case "say"
            MsgBox order(2), order(3), "pipexl"
        Case "open"
            Set book = Application.Workbooks.Add(order(2))
            PxRebind book
        Case Else
            Err.Raise 5
    End Select
    Perform = Array("", answer)
    Exit Function
Failed:
    Perform = Array(Err.Description & " (error " & Err.Number & ")", Empty)
End Function
