# usage: press-tab.zsh FUNCTIONS LINE...
# Types each line and a tab into an interactive zsh, and prints what the line has become.
zmodload zsh/zpty
zpty shell TERM=dumb zsh -fi
zpty -w shell "fpath=(${1:A} \$fpath); autoload compinit; compinit -uD"
zpty -w shell 'show() { print -r -- "<$BUFFER>"END$?; BUFFER= }; zle -N show; bindkey -e "^T" show'
zpty -w shell 'bindkey -e; print READY$?'
zpty -r shell output '*READY0*'
shift
for line; do
  zpty -wn shell $line$'\t\C-T'
  zpty -r shell output '*END[0-9]*'
  print -r -- $output
done
zpty -d shell
