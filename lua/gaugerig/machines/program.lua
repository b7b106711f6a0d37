-- Prepares a Linux program to run with the library that gives it /dev/i2c-1.
local core = require "gaugerig.core"
local elf = require "gaugerig.formats.elf"
local files = require "gaugerig.files"
local limits = require "gaugerig.limits"
local paths = require "gaugerig.paths"

local program = {}

---As a shell would find it.
---@param name string
---@return string?
function program.find(name)
  if name:find "/" then return core.file_kind(name) and name end
  for directory in (os.getenv "PATH" or "/usr/bin:/bin"):gmatch "[^:]+" do
    if core.file_kind(directory .. "/" .. name) == "file" then return directory .. "/" .. name end
  end
end

---@param path string
---@return string? bytes
---@return string? problem
function program.read(path)
  local kind, problem = core.file_kind(path)
  if kind ~= "file" then return nil, problem or "it is not a file" end
  return files.read(path, limits.FIRMWARE_BYTES)
end

---@param path string
---@return string? problem
function program.why_not(path)
  local bytes, problem = program.read(path)
  if not bytes then return problem end
  local interpreter = bytes:match "^#!%s*(%S+)"
  local file = elf.parse(interpreter and program.read(interpreter) or bytes)
  if not file then return not interpreter and "it is neither a program nor a script that starts with #!" or nil end
  local own = elf.parse(assert(files.read(paths.i2c_dev_library())))
  if file.machine ~= own.machine then return "it was built for another processor" end
  if file.is_library then return "it is a library; give it to rig:firmware" end
  if not file.has_interpreter then
    return (interpreter and "its interpreter" or "it")
      .. " is statically linked, so it cannot be given a /dev/i2c-1; link it dynamically"
  end
end

---@param variable string
---@param value string
---@return string
local function appended(variable, value)
  local present = os.getenv(variable) or ""
  return ("%s=%s%s"):format(variable, present ~= "" and present .. ":" or "", value)
end

---@param rig_core userdata
---@param path string
---@param words string[] its argv
---@param is_interactive boolean
---@return lightuserdata? machine
---@return string? problem
function program.new(rig_core, path, words, is_interactive)
  local problem, library = program.why_not(path), paths.i2c_dev_library()
  if problem then return nil, problem end

  -- LD_PRELOAD cannot hold a space. AddressSanitizer need not come first for what is replaced here.
  local environment = { appended("LD_PRELOAD", library:find " " and library:match "[^/]*$" or library),
    appended("ASAN_OPTIONS", "verify_asan_link_order=0") }
  if library:find " " then table.insert(environment, appended("LD_LIBRARY_PATH", files.directory_of(library))) end
  if not is_interactive then table.insert(environment, "PYTHONUNBUFFERED=1") end
  return rig_core:new_program({ path, table.unpack(words) }, environment, is_interactive)
end

return program
