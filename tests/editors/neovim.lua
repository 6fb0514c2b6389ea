-- What a user would do: type a mistake, see it, fix it, and search the unsaved buffer.
local function await(what, has_happened)
  assert(vim.wait(15000, has_happened, 10), "this did not happen: " .. what)
end

local function line()
  return vim.api.nvim_buf_get_lines(0, 0, 1, true)[1]
end

local function session()
  local sound = line()
  await("the server starts", function() return next(vim.lsp.buf_get_clients(0)) ~= nil end)
  vim.cmd("substitute/==/is/")
  await("a finding shows", function() return #vim.diagnostic.get(0) == 1 end)
  local finding = vim.diagnostic.get(0)[1]
  assert(finding.code == "is-literal", vim.inspect(finding))
  assert(line():sub(finding.col + 1, finding.end_col) == 'smile is "é"', vim.inspect(finding))

  vim.api.nvim_win_set_cursor(0, { 1, finding.col })
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  await("the fix is made", function() return line() == sound end)
  await("the finding goes", function() return #vim.diagnostic.get(0) == 0 end)

  vim.api.nvim_buf_set_lines(0, 1, 1, true, { "unsaved(smile)" })
  vim.cmd("Arbo unsaved($X)")
  await("the search fills the list", function() return #vim.fn.getqflist() == 1 end)
  assert(vim.fn.getqflist()[1].lnum == 2)
end

local is_done, failure = pcall(session)
io.stderr:write(is_done and "" or failure .. "\n")
vim.cmd(is_done and "quitall!" or "cquit")
