if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=s1:/*,mb:*,ex:*/,:// commentstring=//\ %s iskeyword+=39
" :make proves the file, and puts its errors in the quickfix list.
setlocal makeprg=excc\ prove\ %:S
let b:undo_ftplugin = 'setlocal comments< commentstring< iskeyword< makeprg<'
