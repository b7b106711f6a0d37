-- Tells the three kinds of firmware apart, and starts those that need a process of their own.
local avr = require "gaugerig.machines.avr"
local core = require "gaugerig.core"
local elf = require "gaugerig.formats.elf"
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local intel_hex = require "gaugerig.formats.intel_hex"
local program = require "gaugerig.machines.program"

local machines = {}

---@alias gaugerig.FirmwareKind "library"|"program"|"image"|"board"

---@param path string
---@param args any
---@return string[] argv
local function words_for(path, args)
  local words = { path }
  if type(args) ~= "table" then errors.raise("rig:firmware: args must be a list, not %s", errors.show(args)) end
  for index, word in ipairs(args) do
    local is_finite = type(word) == "number" and math.abs(word) < math.huge
    if not is_finite and (type(word) ~= "string" or word:find "\0") then
      errors.raise("rig:firmware: args[%d] must be a string or a number, not %s", index, errors.show(word))
    end
    words[index + 1] = tostring(word)
  end
  return words
end

---@param backplane gaugerig.Backplane
---@param path string
---@param settings gaugerig.FirmwareOptions
---@return string path where the file was found
---@return gaugerig.FirmwareKind
---@return lightuserdata? machine
function machines.open(backplane, path, settings)
  path = files.locate(path, "rig:firmware")
  if not core.file_kind(path) then path = program.find(path) or path end
  local bytes, read_problem = program.read(path)
  if not bytes then errors.raise("cannot load the firmware %s: %s", path, read_problem) end
  local file, is_hex = elf.parse(bytes), bytes ~= "" and path:lower():find "%.i?hex$"
  local kind = (is_hex or (file and file.machine == elf.AVR)) and "image"
    or (bytes:find "^#!" or (file and not file.is_library)) and "program" or "library"
  if settings.args and kind ~= "program" then
    errors.raise("rig:firmware: %s is no program, so it takes no args", path)
  end
  if settings.clock_hz and kind ~= "image" then errors.raise "rig:firmware: clock_hz is only for an MCU image" end
  if kind == "library" then return path, kind end

  local machine, problem
  if kind == "program" then
    machine, problem = program.new(backplane.core, path, words_for(path, settings.args or {}), false)
  elseif backplane:has_reply_hook() then
    problem = "i2c:on_reply cannot rewrite the replies to an MCU image"
  else
    local segments = file and file.segments or intel_hex.read(path)
    machine, problem = avr.new(backplane.core, segments, bytes, settings.clock_hz or 16000000)
  end
  if not machine then errors.raise("cannot load the firmware %s: %s", path, problem) end
  return path, kind, machine
end

return machines
