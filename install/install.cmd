@echo off
rem Installs or upgrades pipexl for this user. Needs no administrator.
setlocal
if not exist "%~dp0windows.py" goto zipped

rem The Microsoft Store's Python hides its files and its COM server from Excel, so it will not do.
rem Nor will a free-threaded build, for which some packages have no wheels.
rem A suitable Python exits with 42, which no failure to start gives.
rem It runs through cmd, so that this script goes on even if "python" is a batch file.
set "SUITABLE=import sys; sys.exit(42 * ('free-threading' not in sys.version and sys.version_info[1] in range(11, 99) and 'AMD64' in sys.version and 'WindowsApps' not in sys.base_prefix))"
set "PYTHON="
call :try py -3
call :try python
call :try py -3.14
call :try py -3.13
call :try py -3.12
call :try py -3.11
if not defined PYTHON goto missing

cmd /c %PYTHON% -E "%~dp0windows.py"
set "STATUS=%ERRORLEVEL%"
goto finish

:try
if defined PYTHON exit /b
cmd /c %* -I -c "%SUITABLE%" >nul 2>nul
if "%ERRORLEVEL%"=="42" set "PYTHON=%*"
exit /b

:missing
echo pipexl needs 64-bit Python 3.11 or newer, and none was found. The Microsoft Store's will not do.
echo.
echo  1. Get "Windows installer (64-bit)" from https://www.python.org/downloads/windows/
echo  2. Run it, untick "Use admin privileges", tick "Add python.exe to PATH" and choose "Install Now".
echo  3. Double-click install.cmd again.
set "STATUS=1"
goto finish

:zipped
echo Extract the whole zip file first: right-click it and choose "Extract All". Then run install.cmd there.
set "STATUS=1"

:finish
pause
exit /b %STATUS%
