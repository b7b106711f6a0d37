-- --chip and --rig, for commands that run without a scenario.
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local gaugerig = require "gaugerig"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"
local rig_file = require "gaugerig.formats.rig_file"

local rig_flags = {}

---@param parser table
function rig_flags.define(parser)
  parser:option("--chip", "Put this chip on the bus, with a cell of its own."):count "*":argname "NAME"
  parser:option("--rig", "Build the board in this rig file."):argname "FILE"
end

---@return string[]
local function chip_names()
  local list = {}
  for _, entry in ipairs(core.list_directory(paths.fixture "chips") or {}) do
    list[#list + 1] = entry:match "^(.+)%.rig$"
  end
  table.sort(list)
  return list
end

---@param arguments table
---@return gaugerig.Rig
function rig_flags.build(arguments)
  if (#arguments.chip > 0) == (arguments.rig ~= nil) then errors.raise "give either --chip NAME or --rig FILE" end
  if arguments.rig then return gaugerig.load(arguments.rig) end
  local rig = gaugerig.new()
  for _, name in ipairs(arguments.chip) do
    names.index(chip_names(), name, "I2C chip")
    rig.parts = {}
    rig_file.build(rig, paths.fixture("chips/" .. name .. ".rig"))
  end
  return rig
end

return rig_flags
