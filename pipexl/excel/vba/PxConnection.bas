' The link to Python: one server for every workbook, started on first use.
' The program and the modules are fixed when the add-in is built. The Declare lines and Ask are private
' because a formula can call anything public, and must not be able to load code of its own choosing.
Option Explicit
Option Private Module

#If Win64 Then
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{{dll64}}" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
Private Const DLL_NAME As String = "{{dll64}}"
#Else
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{{dll32}}" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
Private Const DLL_NAME As String = "{{dll32}}"
#End If
Private Declare PtrSafe Function LoadLibraryA Lib "kernel32" (ByVal fileName As String) As LongPtr

Private Const UDF_MODULE As String = "pipexl.excel.udfs"
Private Const DIALOGUE_MODULE As String = "pipexl.excel.dialogue"
Private Const PAUSE_SECONDS As Long = 30

Private mServer As Object
Private mCommand As String
Private mStarts As Long
Private mFault As String
Private mRetryAt As Date
Private mWarned As Boolean

' A worksheet function's result, or #N/A after one message if Python cannot be reached.
Public Function PxCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim answer As Variant
    If Ask(UDF_MODULE, functionName, arguments, answer) Then
        PxCall = PxOut(answer)
    Else
        PxCall = CVErr(xlErrNA)
        If Not mWarned Then
            mWarned = True
            MsgBox mFault, vbExclamation, "pipexl"
        End If
    End If
End Function

' The next step of an action. If Python cannot be reached, the action ends with the reason.
Public Function PxTalk(ByVal ticket As Long, ByVal message As Variant) As Variant
    Dim answer As Variant
    If Not Ask(DIALOGUE_MODULE, "talk", Array(ticket, message), answer) Then answer = Array(0, "done", mFault)
    PxTalk = answer
End Function

Public Sub PxEndPause()
    mRetryAt = 0
End Sub

' Python never raises across COM, so a failed call means a dead server: start another and try once more.
' After a failure to start, pause, or each of thousands of cells would wait for its own attempt.
Private Function Ask(ByVal moduleName As String, ByVal functionName As String, ByRef arguments As Variant, ByRef answer As Variant) As Boolean
    Dim attempt As Long, problem As String
    For attempt = 1 To 2
        If mServer Is Nothing Then
            If Now < mRetryAt Then Exit Function
            problem = StartServer()
            If problem <> "" Then Exit For
        End If
        problem = TryCall(moduleName, functionName, arguments, answer)
        If problem = "" Then
            mWarned = False
            Ask = True
            Exit Function
        End If
        StopServer
    Next attempt
    StopServer
    mRetryAt = DateAdd("s", PAUSE_SECONDS, Now)
    mFault = "pipexl cannot reach Python, so its formulas show #N/A. Close Excel and run the pipexl installer " & _
        "again: it mends most faults and names the others." & vbLf & vbLf & problem
End Function

Private Function TryCall(ByVal moduleName As String, ByVal functionName As String, ByRef arguments As Variant, ByRef answer As Variant) As String
    On Error GoTo Failed
    answer = mServer.CallUDF(moduleName, functionName, arguments)
    Exit Function
Failed:
    TryCall = "Error " & Err.Number & ": " & Left$(Err.Description, 300)
End Function

Private Function StartServer() As String
    Dim result As Variant, greeting As Variant, dllPath As String, problem As String
    On Error GoTo Failed
    dllPath = {{dll_folder}} & DLL_NAME
    If LoadLibraryA(dllPath) = 0 Then
        StartServer = "Cannot load " & dllPath
        Exit Function
    End If
    mStarts = mStarts + 1
    mCommand = {{command}} & mStarts
    If XLPyDLLActivateAuto(result, mCommand, 1) <> 0 Then
        StartServer = CStr(result)
        Exit Function
    End If
    Set mServer = result
    problem = TryCall(DIALOGUE_MODULE, "greet", Array("{{version}}"), greeting)
    If problem = "" Then problem = greeting
    StartServer = problem
    Exit Function
Failed:
    StartServer = "Error " & Err.Number & ": " & Err.Description
End Function

Private Sub StopServer()
    Dim unused As Variant
    Set mServer = Nothing
    On Error Resume Next
    If mCommand <> "" Then XLPyDLLActivateAuto unused, mCommand, -1
    mCommand = ""
End Sub
