@echo off
rem Runs an installed Loupe. LOUPE_JAVA_OPTS adds JVM options, such as -Xmx4g.
setlocal
set "LOUPE_HOME=%~dp0.."
set "LOUPE_JAVA=java"
if defined JAVA_HOME set "LOUPE_JAVA=%JAVA_HOME%\bin\java"
"%LOUPE_JAVA%" "@%~dp0jvm.options" "-Dloupe.home=%LOUPE_HOME%" %LOUPE_JAVA_OPTS% -cp "%LOUPE_HOME%\lib\*" dev.loupe.cli.Main %*
exit /b %ERRORLEVEL%
