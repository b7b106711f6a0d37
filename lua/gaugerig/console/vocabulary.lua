-- The names that a session knows, for completion and help.
local Chip = require "gaugerig.rig.chip"
local catalogue = require "gaugerig.catalogue"
local classes = require("gaugerig.rig.class").methods
local names = require "gaugerig.names"
local show = require "gaugerig.console.show"

local vocabulary = {}

---@param ... any[]
---@return any[]
function vocabulary.join(...)
  local all = {}
  for _, list in ipairs { ... } do table.move(list, 1, #list, #all + 1, all) end
  return all
end

---@param map table
---@return string[]
function vocabulary.fields(map)
  local list = {}
  for key in next, map do
    if type(key) == "string" and not key:find "^_" then table.insert(list, key) end
  end
  table.sort(list)
  return list
end

---@param kind string?
---@return string[]
function vocabulary.methods(kind) return vocabulary.fields(classes[kind] or {}) end

---@param session gaugerig.Session
---@return string[]
function vocabulary.chips(session)
  local list = {}
  for name, value in pairs(session.globals) do
    if show.kind(value) == "chip" then table.insert(list, name) end
  end
  return list
end

---@param chips gaugerig.Chip[]
---@return string[]
function vocabulary.registers(chips)
  local list = {}
  for _, chip in ipairs(chips) do list = vocabulary.join(list, names.of(Chip.type(chip).registers or {})) end
  return list
end

---@param session gaugerig.Session
---@return string[]
function vocabulary.fault_kinds(session)
  local list = catalogue.fault_kinds
  for _, chip in ipairs(session.backplane.chips) do list = vocabulary.join(list, Chip.type(chip).faults) end
  return list
end

---Follows a path without running any of the user's code.
---@param session gaugerig.Session
---@param path string such as "rig.i2c" or "faults[1]"
---@return any
function vocabulary.resolve(session, path)
  local value = session.globals
  for key in path:gmatch "[%w_]+" do
    if type(value) ~= "table" then return nil end
    value = rawget(value, tonumber(key) or key) or (value == session.globals and _G[key]) or nil
  end
  return value
end

return vocabulary
