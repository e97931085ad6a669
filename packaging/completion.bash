# shellcheck shell=bash
# Completion of excc and excc-check for bash. Commands and options are read from --help.

_excc_offer() { mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2"); }

_excc() {
  local program=${1/#\~/$HOME} current=$2 previous=$3 commands word command=() help value
  COMPREPLY=()
  commands=$("$program" --help 2>/dev/null | sed -n '/^commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ ${#command[@]} -eq 0 && -n $word && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]]; then
      command=("$word")
    fi
  done
  # Each option on a line of its own, then the name of its value, if it has one.
  help=$("$program" "${command[@]}" --help 2>/dev/null |
    sed -En '/^  -/{s/^  //; s/  .*//; s/^(-.), (--[a-z-]+)(.*)/\1\3\n\2\3/; p}')
  # bash splits --emit=coq into three words.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current == = ]] && current=
  value=$(while read -r word value; do [[ $word == "$previous" ]] && echo "$value"; done <<<"$help")

  if [[ $value == *'|'* ]]; then
    _excc_offer "${value//|/ }" "$current"
  elif [[ -n $value && $value != OUT ]]; then
    return
  elif [[ -z $value && $current == -* ]]; then
    _excc_offer "$(cut -d ' ' -f 1 <<<"$help")" "$current"
  elif [[ -z $value && -n $commands && ${#command[@]} -eq 0 ]]; then
    _excc_offer "$commands" "$current"
  else
    compopt -o default 2>/dev/null
  fi
  return 0
}

complete -F _excc excc excc-check
