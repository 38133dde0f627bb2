-- Opens a file, makes a slip in it, mends it, and writes what Neovim knew at each step as JSON.
local job = vim.json.decode(os.getenv("JOB"))

local function await(what, condition)
  assert(vim.wait(job.patience * 1000, condition, 50), "waited in vain for " .. what)
end

local function symbols()
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) } }
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/documentSymbol", params, 5000) or {})
  return vim.tbl_map(function(symbol) return symbol.name end, answer and answer.result or {})
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function token_type(line, column)
  local function token() return (vim.lsp.semantic_tokens.get_at_pos(0, line, column) or {})[1] end
  await("a semantic token", token)
  return token().type
end

local function run()
  vim.cmd("edit " .. job.file)
  await("the server", function()
    local _, client = next((vim.lsp.get_clients or vim.lsp.get_active_clients)())
    return client and client.initialized and vim.lsp.buf_is_attached(0, client.id)
  end)
  if job.coloured then await("symbols", function() return #symbols() > 0 end) end

  local sound = vim.api.nvim_buf_get_lines(0, job.line, job.line + 1, true)
  vim.api.nvim_buf_set_lines(0, job.line, job.line + 1, true, { job.slip })
  await("an error", function() return #errors() > 0 end)
  local seen = { symbols = symbols() }
  seen.errors = vim.tbl_map(function(found) return { found.lnum, found.col } end, errors())
  if job.coloured and vim.lsp.semantic_tokens then
    seen.token_type = token_type(unpack(job.coloured))
  end

  vim.api.nvim_buf_set_lines(0, job.line, job.line + 1, true, sound)
  await("the error to clear", function() return #errors() == 0 end)
  io.stdout:write(vim.json.encode(seen))
end

local ok, fault = pcall(run)
if not ok then io.stderr:write(tostring(fault)) end
vim.cmd(ok and "qall!" or "cquit 1")
