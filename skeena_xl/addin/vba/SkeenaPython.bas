Attribute VB_Name = "SkeenaPython"
' Starts Python. This stands in for xlwings' own RunPython, which lets a workbook choose the program,
' puts the workbook's folder on Python's path, and hands the workbook's name to a shell.
Option Explicit
Option Private Module

Public Const REINSTALL As String = "To mend this, close Excel and type: skeena-xl addin install"
Public Const SEE_DOCTOR As String = "To find out why, type in a terminal: skeena-xl doctor"
' -P keeps the working folder off Python's path, and -E ignores PYTHONPATH.
Private Const PYTHON_OPTIONS As String = " -P -E -m "

Public LastFunctionError As String

Public Sub Tell(ByVal message As String)
    MsgBox message, vbOKOnly, "Skeena"
End Sub

Public Function GetConfig(configKey As String, Optional fallback As String = "") As Variant
    ' xlwings' code asks here for its settings. No sheet and no file has a say.
    If configKey = "INTERPRETER_WIN" Then
        GetConfig = SkeenaInterpreter()
    Else
        GetConfig = fallback
    End If
End Function

Public Function XLPyCommand() As String
    ' xlwings' DLL runs this to answer worksheet functions, and fills in $(CLSID).
    XLPyCommand = """" & SkeenaInterpreter() & """" & PYTHON_OPTIONS & "udfs.server $(CLSID)"
End Function

Public Sub RunPython(ByVal action As String)
    Dim arguments As String
    arguments = action & " " & AsHex(ActiveWorkbook.Name)
    Application.StatusBar = "Skeena: starting Python..."
    On Error GoTo failed
#If Mac Then
    ' This returns at once, since Excel for Mac answers Python only while no macro is running.
    AppleScriptTask "skeena.applescript", "StartPython", arguments
#Else
    Dim exitCode As Long
    exitCode = RunAndWait(PYTHON_OPTIONS & "skeena_xl.ribbon " & arguments & " " & Application.Hwnd)
    Application.StatusBar = False
    If exitCode <> 0 Then Tell "Python stopped with code " & exitCode & "." & vbLf & vbLf & SEE_DOCTOR
#End If
    Exit Sub
failed:
    Tell "Excel could not start " & SkeenaInterpreter() & vbLf & Err.Description & vbLf & vbLf & _
        "If this computer does not let Excel start programs, leave the workbook open and type in a terminal: " & _
        "skeena-xl run --live" & vbLf & vbLf & SEE_DOCTOR
    Application.StatusBar = False
End Sub

Private Function RunAndWait(ByVal arguments As String) As Long
    Dim launcher As Object, folder As String, calculationMode As Long
    Dim errorNumber As Long, errorText As String
    Set launcher = CreateObject("WScript.Shell")
    folder = launcher.CurrentDirectory
    calculationMode = Application.Calculation

    On Error Resume Next
    Application.EnableCancelKey = xlDisabled ' Python watches for Esc, and stops cleanly
    launcher.CurrentDirectory = ParentFolder(SkeenaInterpreter())
    If Err.Number = 0 Then RunAndWait = launcher.Run("""" & SkeenaInterpreter() & """" & arguments, 0, True)
    errorNumber = Err.Number
    errorText = Err.Description
    ' Python puts these back too, but not if it is killed.
    If Application.Calculation <> calculationMode Then Application.Calculation = calculationMode
    Application.ScreenUpdating = True
    launcher.CurrentDirectory = folder
    On Error GoTo 0
    If errorNumber <> 0 Then Err.Raise errorNumber, "Skeena", errorText
End Function

Private Function AsHex(ByVal words As String) As String
    ' A file's name is the sender's choice, so it reaches the command line only as digits.
    Dim position As Long
    For position = 1 To Len(words)
        AsHex = AsHex & Right$("000" & Hex$(AscW(Mid$(words, position, 1))), 4)
    Next position
End Function

Public Function ExcelError(ByVal description As String) As Variant
    ' Python marks a refusal with the error to show. Anything else means that Python is out of reach.
    Dim lastLine As Long
    lastLine = InStrRev(description, "FunctionError: ")
    If lastLine > 0 Then description = Mid$(description, lastLine + Len("FunctionError: "))
    LastFunctionError = Left$(description, 400)
    If InStr(description, "[skeena-error 2036]") > 0 Then
        ExcelError = CVErr(xlErrNum)
    ElseIf InStr(description, "[skeena-error 2015]") > 0 Then
        ExcelError = CVErr(xlErrValue)
    Else
        ExcelError = CVErr(xlErrNA)
    End If
End Function
