if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,39,192-214,216-255

syntax match excOperator /===\|\~\|->\|[∘≡∼→×]/
syntax match excNumber /\<\d\+\>/
syntax keyword excBoolean true false
syntax keyword excDeclaration type exception location op def fn axiom check let var extends
syntax keyword excEffect throws reads writes
syntax keyword excConditional if else return
syntax keyword excRepeat while loop break continue
syntax keyword excException throw rethrow finally
syntax match excException /\<\%(try\|catch\)\%(-core\)\=\>/
syntax keyword excType Empty Unit Bool Nat Foreign
syntax keyword excBuiltin id some succ pred fst snd inl inr dist tag untag lookup update
syntax keyword excReserved for match import
syntax keyword excTodo TODO FIXME contained
syntax match excComment "//.*" contains=excTodo,@Spell
syntax region excComment start="/\*" end="\*/" contains=excTodo,@Spell

highlight default link excOperator Operator
highlight default link excNumber Number
highlight default link excBoolean Boolean
highlight default link excDeclaration Keyword
highlight default link excEffect StorageClass
highlight default link excConditional Conditional
highlight default link excRepeat Repeat
highlight default link excException Exception
highlight default link excType Type
highlight default link excBuiltin Function
highlight default link excReserved Error
highlight default link excTodo Todo
highlight default link excComment Comment

let b:current_syntax = 'exc'
