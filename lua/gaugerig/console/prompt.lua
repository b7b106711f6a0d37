-- Reads lines and carries them out, until the user leaves.
local assignments = require "gaugerig.console.assignments"
local commands = require "gaugerig.console.commands"
local completion = require "gaugerig.console.completion"
local errors = require "gaugerig.errors"
local labels = require "gaugerig.console.labels"
local line_editor = require("gaugerig.core").line_editor
local names = require "gaugerig.names"
local printable = require("gaugerig.report.text").printable
local show = require "gaugerig.console.show"
local vocabulary = require "gaugerig.console.vocabulary"

local prompt = {}

local CHUNK_NAME = "=input"
local LIBRARY_SOURCE = debug.getinfo(1, "S").source:match "^(.*/)console/prompt%.lua$"

---@param session gaugerig.Session
---@param raised any
local function report(session, raised)
  if getmetatable(raised) == errors.Skip then raised = raised.reason end
  local is_shown, message = pcall(tostring, raised)
  local text = "Error: " .. (is_shown and message:gsub("^input:1: ", "") or "a value that cannot be shown")
  if line_editor.is_interrupted() then
    session.is_running = session.has_board
    text = ("Interrupted%s at %.6f s."):format(session.has_board and "" or ", and paused", session.rig:now_s())
  end
  if session.backplane:firmware_failure() then
    session.is_running = false
    text = text .. (session.has_board and "\nThe bridge has stopped. `save` still works; then start the console again."
      or "\nTime stands still until fw:reset() reboots the firmware. Then `resume` or `step`.")
  end
  session.traffic:flush()
  line_editor.show(printable(text) .. "\n")
end

---@param session gaugerig.Session
---@param ... any
local function print_values(session, ...)
  session.traffic:flush()
  if select("#", ...) == 0 then return end
  local named, texts = labels.of(session.journal), {}
  local function object(value) return ("<%s %s>"):format(show.kind(value), named[value] or "of another rig") end
  for index = 1, select("#", ...) do
    local value = select(index, ...)
    local is_text = type(value) == "string" and value:find "\n"
    texts[index] = is_text and value:gsub("\n$", "") or show.value(value, { object = object })
  end
  print(printable(table.concat(texts, ", ")))
end

---@param session gaugerig.Session
---@param source string
---@return boolean? is_unfinished
local function carry_out(session, source)
  local word, rest = (source .. " "):match "^%s*([%a_][%w_]*)%s+(.*)$"
  rest = rest and (rest:match "^.*%S" or "")
  local command = word and not rest:find "^=" and commands[names.position(names.of(commands), word)]
  if command then
    if command.usage == "" and rest ~= "" then errors.raise("%s takes no arguments", word) end
    command.run(session, rest)
    return false
  end

  local chunk, expression_problem = load("return " .. source, CHUNK_NAME, "t", session.globals)
  local problem
  if not chunk then chunk, problem = load(source, CHUNK_NAME, "t", session.globals) end
  local is_unfinished = not chunk and (problem:find "<eof>$" or expression_problem:find "near <eof>$") ~= nil
  local is_unknown = show.is_identifier(word) and session.globals[word] == nil
  if is_unknown and (rest == "" or (not chunk and rest:find "^[%w_]")) then
    if word == "exit" then errors.raise "to leave, type `quit` or Ctrl-D" end
    local known = vocabulary.join(names.of(commands), vocabulary.fields(session.globals))
    errors.raise("%s", names.unknown("command or global", word, known))
  end
  if is_unfinished then return true end
  if not chunk then error(problem, 0) end
  local _ <close> = assignments.guard(session, source, CHUNK_NAME)
  print_values(session, chunk())
  if word == "local" and not rest:find "\n" then print "A local ends with its line; leave out `local` to keep it." end
  return false
end

---@param session gaugerig.Session
---@return integer patience_ms
local function idle(session)
  local ok, result = pcall(session.tick, session)
  if ok then return result end
  if not line_editor.is_interrupted() then
    session.is_running = session.has_board
    report(session, result)
  end
  return 0
end

---@param session gaugerig.Session
---@param text string
---@return string
local function complete(session, text)
  local rest, candidates = completion.complete(session, text)
  if rest == "" and #candidates > 1 then line_editor.show(table.concat(candidates, "  ") .. "\n") end
  return rest
end

---A reply hook may print while a line is being typed.
---@param ... any
local function print_above_line(...)
  local texts = table.pack(...)
  for index = 1, texts.n do texts[index] = tostring(texts[index]) end
  line_editor.show(printable(table.concat(texts, "\t")) .. "\n")
end

---@param session gaugerig.Session
function prompt.run(session)
  setmetatable(session.globals, { __index = setmetatable({ print = print_above_line }, { __index = _G }) })
  if line_editor.open(LIBRARY_SOURCE) then
    session.is_running = true
    print("Time is running. Type `help` for the commands, or any Lua. Globals: "
      .. table.concat(names.keys(session.globals), ", ") .. ".")
  end
  local unfinished
  while not session.is_over do
    session.traffic:flush()
    io.stdout:flush()
    session:restart_pacing()
    -- The board needs serving even when lines come without a break.
    if session.has_board then idle(session) end
    local line = line_editor.read_line(unfinished and ">> " or "> ", function() return idle(session) end,
      function(text) return complete(session, text) end)
    if line then
      local source = unfinished and unfinished .. "\n" .. line or line
      session:restart_pacing()
      local ok, result = pcall(carry_out, session, source)
      if not ok then report(session, result) end
      unfinished = ok and result and source or nil
    elseif line_editor.is_interrupted() then
      unfinished = nil
    else
      if unfinished then report(session, "the input ended in the middle of a statement") end
      session.is_over = true
    end
    line_editor.forget_interrupt()
  end
end

return prompt
