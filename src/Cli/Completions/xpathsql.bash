_xpathsql() {
  local IFS=$'\n'
  COMPREPLY=($("$1" completion bash --line "${COMP_LINE:0:COMP_POINT}" 2>/dev/null))
}
complete -o default -F _xpathsql xpathsql
