autocmd BufRead,BufNewFile *.exc setfiletype exc
