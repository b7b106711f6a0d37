-- gaugerig init: starts a project from the files in examples/init/.
local cc = require "gaugerig.command.cc"
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local init = { summary = "Start a project: a rig, a scenario, a firmware stub and CI jobs." }

local STUB, FIRMWARE = "firmware-stub/", "build/gaugerig/firmware.so"
local OTHER_MAKEFILE, OTHER_PIPELINE = "gaugerig.mk", "gaugerig.gitlab-ci.yml"

---@param parser table
function init.define(parser)
  local default_chip = (files.read(paths.shared "examples/init/default_chip") or ""):match "%S*"
  parser:argument("directory", "Where to start it. Files that are there are kept.", "."):argname "DIR"
  parser:option("--chip", "The gauge on the board.", default_chip)
    :choices(paths.entries(paths.shared "examples/init/stubs"))
end

---True also for a link that leads nowhere.
---@param path string
---@return boolean
local function is_taken(path)
  return core.file_kind(path) ~= nil
    or names.position(core.list_directory(files.directory_of(path)) or {}, path:match "[^/]*$") ~= nil
end

---@param path string
---@return boolean is_foreign it is there, and has nothing to do with gaugerig
local function is_foreign(path)
  return is_taken(path) and not (core.file_kind(path) == "file" and files.read(path) or ""):find "build/gaugerig"
end

---@param directory string
local function make_directory(directory)
  if not files.make_directory(directory) then errors.raise("cannot make the directory %s", directory) end
end

---@param directory string
---@param chip string
---@return { name: string, text: string }[] planned
---@return string make the command that runs the project's makefile
local function plan(directory, chip)
  local makefile = "Makefile"
  for _, name in ipairs { "GNUmakefile", "makefile", "Makefile" } do
    if is_foreign(directory .. "/" .. name) then makefile = OTHER_MAKEFILE end
  end
  local make = makefile == "Makefile" and "make" or "make -f " .. makefile

  local rig = files.read_or_raise(paths.fixture(("chips/%s.rig"):format(chip)))
    :gsub("^%-%-[^\n]*", "-- The board: its cell, its chips, and which of their pins the firmware sees.")
  local planned = { { name = "board.rig", text = rig } }
  local function add(name, template)
    local text = files.read_or_raise(paths.shared("examples/init/" .. template)):gsub("@MAKE@", make)
    table.insert(planned, { name = name, text = text })
  end
  add("scenarios/first.lua", "project/scenarios/first.lua")
  for _, name in ipairs(paths.entries(paths.shared("examples/init/stubs/" .. chip))) do
    add(STUB .. name, ("stubs/%s/%s"):format(chip, name))
  end
  add(makefile, "project/Makefile")
  add(".gitignore", "project/gitignore")
  add(".github/workflows/gaugerig.yml", "project/github.yml")
  add(is_foreign(directory .. "/.gitlab-ci.yml") and OTHER_PIPELINE or ".gitlab-ci.yml", "project/gitlab.yml")
  return planned, make
end

---So that the scenario runs at once. Without a compiler, cc says so, and the project is still whole.
---@param directory string
---@param sources string[]
local function build_stub(directory, sources)
  local output = directory .. "/" .. FIRMWARE
  if not files.make_directory(files.directory_of(output)) or is_taken(output) then return end
  if cc.run { words = { "cc", "-o", output, table.unpack(sources) } } == exit_status.PASSED then
    print("built  " .. FIRMWARE)
  end
end

---@param invocation gaugerig.Invocation
---@param arguments table
local function start_project(invocation, arguments)
  make_directory(arguments.directory)
  local directory = core.real_path(arguments.directory)
  local planned, make = plan(directory, arguments.chip)
  local sources, is_stub_new, advice = {}, true, ""
  for _, file in ipairs(planned) do
    local path, is_stub = directory .. "/" .. file.name, file.name:sub(1, #STUB) == STUB
    if is_taken(path) then
      print("kept   " .. file.name .. ", which was there")
      is_stub_new = is_stub_new and not is_stub
    else
      make_directory(files.directory_of(path))
      files.write_or_raise(path, file.text)
      print("wrote  " .. file.name)
    end
    if is_stub and path:find "%.c$" then table.insert(sources, path) end
    if file.name == OTHER_PIPELINE then advice = ("Add `include: %s` to your .gitlab-ci.yml.\n"):format(file.name) end
  end
  if is_stub_new then build_stub(directory, sources) end

  -- A command that was started by its path may not be on the PATH.
  local command = invocation.program:find "/" and " GAUGERIG=" .. shell.quote(shell.quote(invocation.executable)) or ""
  local enter = arguments.directory == "." and "" or "cd " .. shell.quote(directory) .. " && "
  print(("\nRun the scenario with: %s%s test%s"):format(enter, make, command))
  io.write("Then name your own sources in the makefile, and give the CI jobs their GAUGERIG_DEB.\n", advice)
end

---@param invocation gaugerig.Invocation
---@param arguments table
---@return integer status
function init.run(invocation, arguments) return exit_status.of(start_project, invocation, arguments) end

return init
