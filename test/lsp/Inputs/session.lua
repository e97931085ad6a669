-- Edits session.exc as a user would, and prints what Neovim shows.
local patience = 120000

local function say(...)
  io.stdout:write(string.format(...), "\n")
end

local function line_at(row)
  return vim.api.nvim_buf_get_lines(0, row, row + 1, true)[1]
end

local function show_diagnostics(count)
  assert(vim.wait(patience, function() return #vim.diagnostic.get(0) == count end, 10))
  for _, each in ipairs(vim.diagnostic.get(0)) do
    say("line %d, at '%s': %s: %s", each.lnum + 1, line_at(each.lnum):sub(each.col + 1, each.end_col),
      vim.diagnostic.severity[each.severity], each.message)
    for _, step in ipairs(each.user_data and each.user_data.lsp.relatedInformation or {}) do
      say("related: line %d: %s", step.location.range.start.line + 1, step.message)
    end
  end
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, patience))
  return response.result
end

say("syntax: %s", vim.b.current_syntax)
show_diagnostics(2)

vim.fn.search("other: \\zsgr")
for line in ask("hover").contents.value:gmatch("[^\n]+") do
  if not vim.startswith(line, "```") then say("hover: %s", line) end
end

vim.lsp.buf.definition()
assert(vim.wait(patience, function() return vim.fn.line(".") == 2 end, 10))
say("jumped to: %s", line_at(1):sub(vim.fn.col(".")))

local names = vim.tbl_map(function(symbol) return symbol.name end, ask("documentSymbol"))
say("symbols: %s", table.concat(names, " "))

vim.cmd("3s/log(n)/\\/* 😀 *\\/ lög(succ(n))/")
show_diagnostics(1)
vim.cmd("3s/lög/log/")
show_diagnostics(2)
vim.cmd("quitall!")
