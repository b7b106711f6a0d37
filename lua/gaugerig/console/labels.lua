-- What a session's objects are called, at the prompt and in a saved scenario alike.
local Rig = require "gaugerig.rig"
local names = require "gaugerig.names"
local show = require "gaugerig.console.show"

local labels = {}

local reserved = { rig = true, gaugerig = true, faults = true, it = true, reply = true }

---@param entry gaugerig.JournalEntry
---@return string
local function wanted_name(entry)
  for _, key in ipairs(names.keys(entry.parts)) do
    if entry.parts[key] == entry.result then
      local name = key:gsub("[^%w_]", "_")
      return show.is_identifier(name) and name or "part_" .. name
    end
  end
  return show.kind(entry.result)
end

---@param journal gaugerig.Journal
---@return table<table, string> expressions by object
function labels.of(journal)
  local rig, taken = journal.rig, {}
  local result = { [rig] = "rig", [rig.i2c] = "rig.i2c", [rig.mmio] = "rig.mmio" }
  for index, fault in ipairs(Rig.backplane(rig).faults) do result[fault] = ("faults[%d]"):format(index) end
  for _, entry in ipairs(journal.entries) do
    if entry.result and not result[entry.result] then
      local stem = wanted_name(entry)
      local name, number = stem, 1
      while taken[name] or reserved[name] or _G[name] do
        number = number + 1
        name = stem .. number
      end
      taken[name], result[entry.result] = true, name
      local flash = rawget(entry.result, "flash")
      if flash then result[flash] = name .. ".flash" end
    end
  end
  for pin, entry in pairs(journal.pins) do
    result[pin] = ("%s:pin(%q)"):format(result[entry.object], entry.arguments[1])
  end
  return result
end

return labels
