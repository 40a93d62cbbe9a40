' Ties a workbook's pipexl formulas to this add-in. It is all VBA, so that opening a workbook that has
' nothing to do with pipexl does not start Python.
Option Explicit
Option Private Module

Public Sub PxRebind(ByVal book As Workbook)
    Dim wasSaved As Boolean, linked As Boolean, sheet As Worksheet, unbound As Collection
    On Error GoTo Finished ' never stop a workbook from opening
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    linked = RepairLinks(book)
    Set unbound = New Collection
    For Each sheet In book.Worksheets
        If Not sheet.ProtectContents Then CollectUnbound sheet, linked, unbound
    Next sheet
    If unbound.Count > 0 Then ReenterAll unbound
    book.Saved = wasSaved
Finished:
End Sub

' Excel saves each call with the path of its author's add-in. True if the workbook has such a link.
Private Function RepairLinks(ByVal book As Workbook) As Boolean
    Dim links As Variant, link As Variant, failed As Boolean
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        If LCase$("\" & Replace(link, "/", "\")) Like "*\pipexl.xlam" Then
            RepairLinks = True
            If LCase$(link) <> LCase$(ThisWorkbook.FullName) Then
                On Error Resume Next
                book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
                If Err.Number <> 0 Then failed = True
                On Error GoTo 0
            End If
        End If
    Next link
    If failed Then MsgBox book.Name & " points at another user's copy of pipexl, so its results will not update. " & _
        "Unprotect its sheets, save it and open it again.", vbExclamation, "pipexl"
End Function

' With no link to the add-in, no formula is bound. With one, only those that show #NAME? are not.
Private Sub CollectUnbound(ByVal sheet As Worksheet, ByVal linked As Boolean, ByVal unbound As Collection)
    Dim formulas As Range, area As Range, cell As Range
    On Error Resume Next ' SpecialCells fails when it finds nothing
    If linked Then
        Set formulas = sheet.UsedRange.SpecialCells(xlCellTypeFormulas, xlErrors)
    Else
        Set formulas = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    End If
    On Error GoTo 0
    If formulas Is Nothing Then Exit Sub
    For Each area In formulas.Areas
        If CallsPipexl(area.FormulaR1C1) Then
            For Each cell In area.Cells
                If CallsPipexl(cell.Formula) Then
                    If Not linked Then
                        unbound.Add cell
                    ElseIf CStr(cell.Value2) = CStr(CVErr(xlErrName)) Then
                        unbound.Add cell
                    End If
                End If
            Next cell
        End If
    Next area
End Sub

' In R1C1 form a filled column is one text repeated, which is searched only once.
Private Function CallsPipexl(ByVal formulas As Variant) As Boolean
    Dim entry As Variant, previous As String, capitals As String, functionName As Variant
    If Not IsArray(formulas) Then formulas = Array(formulas)
    For Each entry In formulas
        If entry <> previous Then
            previous = entry
            capitals = UCase$(entry)
            For Each functionName In FunctionNames()
                If InStr(capitals, functionName & "(") > 0 Then
                    CallsPipexl = True
                    Exit Function
                End If
            Next functionName
        End If
    Next entry
End Function

Private Function FunctionNames() As Variant
    Static known As Variant
    If IsEmpty(known) Then known = Split({{function_names}})
    FunctionNames = known
End Function

Private Sub ReenterAll(ByVal unbound As Collection)
    Dim mode As Long, events As Boolean, cell As Variant
    mode = Application.Calculation
    events = Application.EnableEvents
    On Error Resume Next ' both settings must be put back, whatever one cell does
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    For Each cell In unbound
        Reenter cell
    Next cell
    Application.EnableEvents = events
    Application.Calculation = mode
End Sub

' Formula2 keeps a spill a spill. Excel before 2021 lacks it, which is why the cell is late bound.
Private Sub Reenter(ByVal cell As Object)
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then cell.CurrentArray.FormulaArray = Bare(cell.FormulaArray)
        Exit Sub
    End If
    On Error Resume Next
    cell.Formula2 = Bare(cell.Formula2)
    If Err.Number = 438 Then cell.Formula = Bare(cell.Formula)
End Sub

' Excel marks a function that it did not know when it last saved.
Private Function Bare(ByVal formulaText As String) As String
    Bare = Replace(formulaText, "_xludf.", "")
End Function
