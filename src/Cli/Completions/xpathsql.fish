complete -c xpathsql -a '(xpathsql completion fish --line (commandline -cp) 2>/dev/null)'
