-- gaugerig exec: runs a Linux program with the rig's chips on /dev/i2c-1.
local Firmware = require "gaugerig.rig.firmware"
local Rig = require "gaugerig.rig"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"
local program = require "gaugerig.machines.program"
local rig_flags = require "gaugerig.command.rig_flags"
local text = require "gaugerig.report.text"
local verdict = require "gaugerig.rig.verdict"

local exec = { summary = "Run a Linux program with emulated chips on /dev/i2c-1." }

-- The board has been on for a while when someone logs in.
local WARM_UP = "2s"

---@param parser table
function exec.define(parser)
  parser:usage "Usage: gaugerig exec (--chip NAME... | --rig FILE) [--trace] -- PROGRAM [ARG...]"
  parser:epilog "The exit status is the program's. Broken datasheet rules are listed on stderr at the end."
  rig_flags.define(parser)
  parser:flag("--trace", "Print the most recent bus traffic on stderr at the end.")
  parser:argument("PROGRAM", "The program and its arguments."):args "+"
end

---@param arguments table
---@return integer status
local function run_program(arguments)
  local rig, name = rig_flags.build(arguments), arguments.PROGRAM[1]
  local path = program.find(name) or errors.raise("there is no program %s", name)
  local machine, problem = program.new(Rig.core(rig), path, arguments.PROGRAM, true)
  if not machine then errors.raise("cannot run %s: %s", name, problem) end
  rig:run(WARM_UP)
  local status = Firmware.of_program(Rig.backplane(rig), path, machine):wait_exit "100y"

  if arguments.trace then io.stderr:write(rig:trace()) end
  local judged = verdict.judge(rig)
  for _, broken in ipairs(judged.problems) do
    io.stderr:write("gaugerig: error: ", text.printable(broken.message), "\n")
  end
  for _, warning in ipairs(judged.warnings) do io.stderr:write("gaugerig: warning: ", warning, "\n") end
  return status
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function exec.run(_, arguments) return exit_status.of(run_program, arguments) end

return exec
