#compdef excc excc-check
# Completion for zsh. Commands and options are read from --help.

local line name action
local -a commands command specs match mbegin mend

for line in ${(f)"$($words[1] --help 2>/dev/null)"}; do
  [[ $line =~ '^  ([a-z]+) [][A-Z. ]+ ([a-z].*)' ]] && commands+=("$match[1]:$match[2]")
done
for name in $words[2,CURRENT-1]; do
  (( ! $#command && $commands[(I)${(b)name}:*] )) && command=($name)
done

for line in ${(f)"$($words[1] $command --help 2>/dev/null)"}; do
  [[ $line =~ '^  (-[a-z-]+)(, (--[a-z-]+))?( ([^ ]+))?  +(.*)' ]] || continue
  case $match[5] in
  '') action= ;;
  OUT) action=':file:_files' ;;
  *'|'*) action=":format:(${match[5]//|/ })" ;;
  *) action=":$match[5]: " ;;
  esac
  for name in $match[1] $match[3]; do
    [[ $name == --* && -n $action ]] && name+='='
    specs+=("*${name}[$match[6]]$action")
  done
done

(( $#commands )) && specs+=('1:command:{_describe command commands}')
_arguments -S $specs '*:file:_files'
