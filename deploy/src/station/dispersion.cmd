@echo off
rem Runs the station from the archive, on Windows.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JARS=%~dp0..\dispersion.jar"
if defined DISPERSION_CLASSPATH set "JARS=%JARS%;%DISPERSION_CLASSPATH%"
"%JAVA%" -XX:+UseSerialGC %JAVA_OPTS% -cp "%JARS%" dispersion.cli.Dispersion %*
exit /b %ERRORLEVEL%
