-- Writes a journal as a scenario for `gaugerig run`.
local Rig = require "gaugerig.rig"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local labels = require "gaugerig.console.labels"
local run_state = require "gaugerig.run_state"
local show = require "gaugerig.console.show"

local scenario = {}

local SECOND_NS = duration.parse "1s"
local LARGEST_BYTES = 256 << 20
local HEADING = "-- Saved by gaugerig console (%08x). Once you edit this file, the console will not replace it.\n"

---@param body string
---@return string heading with the body's FNV-1a hash, by which the console knows its own files
local function heading_for(body)
  local hash = 0x811C9DC5
  for index = 1, #body do hash = (hash ~ body:byte(index)) * 0x01000193 & 0xFFFFFFFF end
  return HEADING:format(hash)
end

---@param length_ns integer
---@return string
local function seconds(length_ns)
  return (("%d.%09d"):format(length_ns // SECOND_NS, length_ns % SECOND_NS):gsub("0+$", ""):gsub("%.$", ""))
end

---@param entry gaugerig.JournalEntry
---@return string
local function wait_source(entry)
  local length_ns, before = entry.wait_ns, ""
  -- A float cannot hold months to the nanosecond.
  if duration.parse(seconds(length_ns) .. "s") ~= length_ns then
    before, length_ns = ('rig:run "%ds"; '):format(length_ns // SECOND_NS), length_ns % SECOND_NS
  end
  local text = length_ns % SECOND_NS == 0 and duration.format(length_ns) or seconds(length_ns) .. "s"
  return before .. (entry.failed and 'pcall(rig.run, rig, "%s")' or 'rig:run "%s"'):format(text)
end

local call_source

---@param replies gaugerig.JournalReply[]
---@param style gaugerig.ShowStyle
---@return string
local function hook_source(replies, style)
  local lines = { "do -- what the reply hook did", "  local reply = 0", "  rig.i2c:on_reply(function()",
    "    reply = reply + 1" }
  for _, reply in ipairs(replies) do
    local steps = {}
    for index, call in ipairs(reply.calls) do steps[index] = call_source(call, style) end
    if reply.problem then table.insert(steps, ("error(%s, 0)"):format(show.value(reply.problem, style))) end
    if reply.answer ~= nil then table.insert(steps, "return " .. show.value(reply.answer, style)) end
    table.insert(lines, ("    if reply == %d then %s end"):format(reply.number, table.concat(steps, "; ")))
  end
  return table.concat(lines, "\n  ") .. "\n    end)\n  end"
end

---@param entry gaugerig.JournalEntry
---@param style gaugerig.ShowStyle
---@return string
function call_source(entry, style)
  if entry.replies then return hook_source(entry.replies, style) end
  local arguments, words = entry.arguments, {}
  for index = 1, arguments.n do words[index] = show.value(arguments[index], style) end
  local list = table.concat(words, ", ")
  list = #words == 1 and list:find '^[{"]' and " " .. list or "(" .. list .. ")"
  local call = ("%s:%s%s"):format(style.object(entry.object), entry.method, list)
  if entry.failed then return ("pcall(function() %s end)"):format(call) end
  local name = entry.result and style.object(entry.result)
  if not name or name == "nil" then return call end
  return ("%s%s = %s"):format(show.is_identifier(name) and "local " or "", name, call)
end

---@param journal gaugerig.Journal
---@return string
local function body_of(journal)
  local named = labels.of(journal)
  local style = { is_source = true, object = function(object) return named[object] or "nil" end }
  local lines = {
    'local gaugerig = require "gaugerig"',
    "",
    'it("replays a console session", function()',
    ("  local rig = gaugerig.new { seed = %d }"):format(run_state.seed),
  }
  if run_state.bridge then table.insert(lines, 1, "-- Run it with --bridge " .. run_state.bridge.url.text) end
  if #Rig.backplane(journal.rig).faults > 0 then table.insert(lines, "  local faults = {}") end
  for _, entry in ipairs(journal.entries) do
    if entry.wait_ns then
      table.insert(lines, ("\n  %s -- until %s s"):format(wait_source(entry), seconds(entry.time_ns + entry.wait_ns)))
    else
      table.insert(lines, "  " .. call_source(entry, style))
    end
  end
  return table.concat(lines, "\n") .. "\nend)\n"
end

---@param path string
---@return boolean
local function is_own(path)
  local text = core.file_kind(path) == "file" and files.read(path, LARGEST_BYTES) or ""
  local heading, body = text:match "^(%-%- Saved by [^\n]*\n)(.*)$"
  return heading ~= nil and heading == heading_for(body)
end

---@param journal gaugerig.Journal
---@param path string
function scenario.save(journal, path)
  if core.file_kind(path) and not is_own(path) then
    errors.raise("%s exists, and is not as the console saved it; choose another name", path)
  end
  local body = body_of(journal)
  files.write_or_raise(path, heading_for(body) .. body)
end

return scenario
