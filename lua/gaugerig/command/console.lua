-- gaugerig console: a prompt on a running rig, for trying faults by hand.
local Session = require "gaugerig.console.session"
local bridge_flags = require "gaugerig.command.bridge_flags"
local errors = require "gaugerig.errors"
local prompt = require "gaugerig.console.prompt"
local rig_flags = require "gaugerig.command.rig_flags"
local run_state = require "gaugerig.run_state"

local console = { summary = "Inject faults from a Lua prompt, and save the session as a scenario." }

---@param parser table
function console.define(parser)
  parser:argument("image", "Firmware to run on the rig."):args "?":argname "FIRMWARE"
  rig_flags.define(parser)
  bridge_flags.define(parser)
end

---@param arguments table
local function run_console(arguments)
  local settings, problem = bridge_flags.settings(arguments)
  if problem then errors.raise("%s", problem) end
  if settings and arguments.image then errors.raise "on the bridge the board is the firmware; drop FIRMWARE" end
  run_state.bridge = settings
  prompt.run(Session.new(function() return rig_flags.build(arguments) end, settings and "the board" or arguments.image))
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function console.run(_, arguments) return bridge_flags.run_and_release(run_console, arguments) end

return console
