-- --chip and --rig, for commands that run without a scenario.
local errors = require "gaugerig.errors"
local gaugerig = require "gaugerig"
local ready = require "gaugerig.rig.ready"

local rig_flags = {}

---@param parser table
function rig_flags.define(parser)
  parser:option("--chip", "Put this chip on the bus, with a cell of its own."):count "*":argname "NAME"
  parser:option("--rig", "Build the board in this rig file."):argname "FILE"
end

---@param arguments table
---@return gaugerig.Rig
function rig_flags.build(arguments)
  if (#arguments.chip > 0) == (arguments.rig ~= nil) then errors.raise "give either --chip NAME or --rig FILE" end
  return ready.build(gaugerig.new(), arguments.chip, arguments.rig)
end

return rig_flags
