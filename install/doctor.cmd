@echo off
rem Says why the add-in does not work.
setlocal
if not defined PIPEXL_HOME set "PIPEXL_HOME=%LOCALAPPDATA%\pipexl"
set "PYTHON=%PIPEXL_HOME%\env\Scripts\python.exe"
"%PYTHON%" -I -c "import pipexl, sys; sys.exit(42)" >nul 2>nul
if not "%ERRORLEVEL%"=="42" goto broken
"%PYTHON%" -I -m pipexl doctor
set "STATUS=%ERRORLEVEL%"
pause
exit /b %STATUS%

:broken
echo pipexl is not installed, or the Python that it was made from has moved.
echo Cure: close Excel and run install.cmd.
pause
exit /b 1
