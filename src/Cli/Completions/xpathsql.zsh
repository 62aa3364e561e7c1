_xpathsql() {
  local -a found
  found=(${(f)"$(xpathsql completion zsh --line "${(j: :)words[1,CURRENT]}" 2>/dev/null)"})
  if (( ${#found} )); then compadd -a found; else _files; fi
}
compdef _xpathsql xpathsql
