-- Drives the language server example as a user would. $SERVER is its program, and the open file is
-- an empty one.

local failures = 0
local function check(what, actual, expected)
  if not vim.deep_equal(actual, expected) then
    failures = failures + 1
    print(('%s: expected %s, but got %s\n'):format(what, vim.inspect(expected), vim.inspect(actual)))
  end
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

-- The text of a range within one line, whose columns are in UTF-16 units.
local function text(line, from, to)
  local whole = lines()[line + 1]
  return whole:sub(vim.str_byteindex(whole, from, true) + 1, vim.str_byteindex(whole, to, true))
end

local function text_of(range)
  return text(range.start.line, range.start.character, range['end'].character)
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), 'tx', false)
end

local function session(format)
  vim.cmd('edit! ' .. format .. '.java')
  vim.bo.fileformat = format
  vim.api.nvim_buf_set_lines(0, 0, -1, true, {
    '/* 😀 one',
    '   two */',
    'class 𝒜 {',
    '  String s = "😀😀"; int 𝒷 = 1;',
    '  void run() {',
    '    s = "𝄞";',
    '  }',
    '}',
  })
  local diagnostics, ranged_changes = nil, 0
  local id = vim.lsp.start_client({
    cmd = { vim.env.SERVER },
    flags = { debounce_text_changes = 0 },
    handlers = {
      ['textDocument/publishDiagnostics'] = function(_, result) diagnostics = result.diagnostics end,
      ['window/showMessage'] = function(_, result) check('a message', result.message, nil) end,
    },
  })
  local client = vim.lsp.get_client_by_id(id)
  local notify = client.rpc.notify
  client.rpc.notify = function(method, params)
    if method == 'textDocument/didOpen' then
      check('CRLF is sent', params.textDocument.text:find('\r\n') ~= nil, format == 'dos')
    elseif method == 'textDocument/didChange' and params.contentChanges[1].range then
      ranged_changes = ranged_changes + 1
    end
    return notify(method, params)
  end
  vim.lsp.buf_attach_client(0, id)
  assert(vim.wait(60000, function() return diagnostics ~= nil end), 'the server is silent')

  -- The server answers in order, so the diagnostics are up to date after any request.
  local function ask(method, params)
    params = params or {}
    params.textDocument = vim.lsp.util.make_text_document_params()
    local response = assert(client.request_sync('textDocument/' .. method, params, 60000, 0))
    assert(not response.err, vim.inspect(response.err))
    return response.result
  end

  local function outline(symbols)
    return vim.tbl_map(function(symbol)
      check('the place of a name', text_of(symbol.selectionRange), symbol.name)
      return #symbol.children > 0 and { symbol.name, outline(symbol.children) } or symbol.name
    end, symbols or ask('documentSymbol'))
  end

  check('the outline', outline(), { { '𝒜', { 's', '𝒷', 'run' } } })
  check('valid text', diagnostics, {})
  local folds = vim.tbl_map(function(it) return { it.startLine, it.endLine } end, ask('foldingRange'))
  check('the folds', folds, { { 0, 1 }, { 2, 7 }, { 4, 6 } })

  keys('4G$a<CR>long 𝒸 = 2 + 3; /* 🙂 */ int d;<Esc>')
  keys('4G0f"lx')
  check('the outline after typing', outline(), { { '𝒜', { 's', '𝒷', '𝒸', 'd', 'run' } } })
  check('valid text after typing', diagnostics, {})
  check('changes are sent as ranges', ranged_changes > 0, true)

  local legend = client.server_capabilities.semanticTokensProvider.legend.tokenTypes
  local data, coloured, line, column = ask('semanticTokens/full').data, {}, 0, 0
  for at = 1, #data, 5 do
    line, column = line + data[at], data[at + 1] + (data[at] == 0 and column or 0)
    table.insert(coloured, legend[data[at + 3] + 1] .. ' ' .. text(line, column, column + data[at + 2]))
  end
  check('the colours', coloured, {
    'comment /* 😀 one', 'comment    two */', 'keyword class', 'type 𝒜', 'string "😀"', 'keyword int',
    'number 1', 'keyword long', 'number 2', 'number 3', 'comment /* 🙂 */', 'keyword int',
    'keyword void', 'method run', 'string "𝄞"',
  })

  keys('7G$a f("😀", 1;<Esc>')
  outline()
  check('the errors', vim.tbl_map(function(it) return text_of(it.range) end, diagnostics), { ';' })

  keys('7Go/* 😀 */ whi<Esc>h')
  local offered = {}
  for _, item in ipairs(ask('completion', vim.lsp.util.make_position_params())) do
    offered[item.label] = text_of(item.textEdit.range)
  end
  check('completion after an error', { offered['while'], offered['return'], offered['extends'] }, { 'whi', 'whi' })
  keys('dd')

  outline()
  local actions = ask('codeAction', { range = diagnostics[1].range, context = { diagnostics = diagnostics } })
  check('the quick fixes', vim.tbl_map(function(it) return it.title end, actions), { 'insert `)`' })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, 'utf-16')
  outline()
  check('the fixed line', vim.trim(lines()[7]), 's = "𝄞"; f("😀", 1);')
  check('the fixed text', diagnostics, {})

  client.stop()
  check('the server exits', vim.wait(10000, client.is_stopped), true)
end

local ran, problem = pcall(function()
  session('unix')
  session('dos')
end)
check('the run', ran or problem, true)
print(failures .. ' checks failed\n')
vim.cmd(failures == 0 and 'qall!' or 'cquit')
