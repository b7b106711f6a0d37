-- gaugerig path: where a file that comes with gaugerig is, in a checkout or an install alike.
local core = require "gaugerig.core"
local exit_status = require "gaugerig.command.exit_status"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"

local path = { summary = "Show where the scenarios, examples and fixtures are." }

local folders = { "scripts", "examples", "fixtures", "udev" }

---@param parser table
function path.define(parser)
  parser:argument("name", ("One of %s; or a path within one."):format(table.concat(folders, ", "))):argname "NAME"
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function path.run(_, arguments)
  local folder, rest = arguments.name:match "^([^/]*)(.*)$"
  if not names.position(folders, folder) then
    return exit_status.refuse("%s", names.unknown("folder", folder, folders))
  end
  local found = folder == "fixtures" and paths.fixture "" or paths.shared(folder)
  for part in rest:gmatch "[^/]+" do
    if not core.file_kind(found .. "/" .. part) then
      return exit_status.refuse("%s: %s", arguments.name, names.unknown("file", part, paths.entries(found)))
    end
    found = found .. "/" .. part
  end
  print(core.real_path(found))
  return exit_status.PASSED
end

return path
