@echo off
rem Opens the window from a checkout on Windows. A workbook can be dropped on this file.
setlocal
set "python=py -3"
%python% -c "" >nul 2>&1 || set "python=python"
%python% -c "" >nul 2>&1 || goto no_python
%python% "%~dp0run.py" setup --no-wait || goto failed
set "book=%~1"
if not defined book set "book=%~dp0resources\sample.xlsx"
start "" "%~dp0.venv\Scripts\pythonw.exe" "%~dp0main.py" "%book%"
exit /b 0

:no_python
echo Coilplan needs Python 3.11 or later. Install it, or use the portable folder, which needs none.
:failed
pause
exit /b 1
