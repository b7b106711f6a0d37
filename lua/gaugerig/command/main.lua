-- The command line. Each command is a module with a summary, define(parser) and run(invocation, arguments).
local argparse = require "argparse"
local core = require "gaugerig.core"
local exit_status = require "gaugerig.command.exit_status"
local names = require "gaugerig.names"

---@class gaugerig.Invocation
---@field executable string absolute
---@field program string as the user typed it
---@field words string[]

local command_names =
  { "init", "run", "cc", "check", "console", "exec", "serve", "bridge", "replay", "profile", "path" }

---@param name string
---@return table
local function command(name) return require("gaugerig.command." .. name) end

---@param only string? spares loading the other commands
---@return table
local function new_parser(only)
  local parser = argparse("gaugerig", "Tests battery firmware against emulated gauges on a simulated cell.",
    "Exit status: 0 passed, 1 a scenario failed, 2 bad usage, input or set-up.")
  parser:command_target "command"
  parser:help_max_width(100)
  parser:flag("--version", "Show the version and exit."):action(function()
    print("gaugerig " .. core.version)
    os.exit(exit_status.PASSED)
  end)
  for _, name in ipairs(only and { only } or command_names) do
    command(name).define(parser:command(name):summary(command(name).summary):description(command(name).summary))
  end
  return parser
end

---@param executable string
---@param program string
---@param words string[]
---@return integer status
return function(executable, program, words)
  local invocation = { executable = executable, program = program, words = words }

  -- For the build only, so the help does not list them.
  if words[1] == "--write-help-files" and words[2] then return command "help_files"(new_parser(), words[2]) end
  if words[1] == "--write-ready-rigs" and words[2] then return command "ready_rigs"(words[2]) end

  -- cc hands most of its words to the compiler, so argparse sees them only to give help.
  if words[1] == "cc" and words[2] ~= "-h" and words[2] ~= "--help" then return command("cc").run(invocation) end

  local named = names.position(command_names, words[1]) and words[1]
  local ok, arguments = new_parser(named):pparse(words)
  if not ok then return exit_status.refuse("%s\nTry `gaugerig %s--help`.", arguments, named and named .. " " or "") end
  return command(arguments.command).run(invocation, arguments)
end
