-- gaugerig serve: keeps a rig on the wire, and logs its traffic.
local Rig = require "gaugerig.rig"
local adapter = require "gaugerig.bridge.adapter"
local bridge_flags = require "gaugerig.command.bridge_flags"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"
local rig_flags = require "gaugerig.command.rig_flags"
local run_state = require "gaugerig.run_state"
local verdict = require "gaugerig.rig.verdict"

local serve = { summary = "Keep emulated chips on a real bus, and log the traffic." }

local LOG_INTERVAL_NS = duration.parse "50ms"

---@param parser table
function serve.define(parser)
  rig_flags.define(parser)
  bridge_flags.define(parser)
  parser:option("--for", "Stop after this long, and exit with 1 if a rule was broken."):argname "DURATION"
    :target "length":convert(duration.parse)
end

---@param arguments table
---@return integer status
local function serve_rig(arguments)
  local settings, problem = bridge_flags.settings(arguments)
  if not settings then errors.raise("%s", problem or "serve needs --bridge URL") end
  run_state.bridge = settings
  local rig = rig_flags.build(arguments)
  local backplane, inbox = Rig.backplane(rig), Rig.core(rig):subscribe()
  rig:firmware "the board"

  local end_ns = arguments.length or duration.LONGEST_NS
  while backplane:now_ns() < end_ns do
    local ok, failure = pcall(backplane.run_to, backplane, math.min(backplane:now_ns() + LOG_INTERVAL_NS, end_ns))
    local lines, dropped_count = inbox:lines()
    inbox:clear()
    if dropped_count > 0 then print(("(%d events were not logged)"):format(dropped_count)) end
    for _, line in ipairs(lines) do print(line) end
    io.stdout:flush()
    if not ok then error(failure, 0) end
  end

  local judged = verdict.judge(rig)
  for _, broken in ipairs(judged.problems) do print("Error: " .. broken.message) end
  for _, warning in ipairs(judged.warnings) do print("Warning: " .. warning) end
  local stretch_ms = adapter.calls().worst_stretch_ns(backplane.board) / 1e6
  print(("The bridge held SCL for at most %.2f ms at a time."):format(stretch_ms))
  return #judged.problems > 0 and exit_status.FAILED or exit_status.PASSED
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function serve.run(_, arguments) return bridge_flags.run_and_release(serve_rig, arguments) end

return serve
