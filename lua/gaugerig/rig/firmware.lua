local Pin = require "gaugerig.rig.pin"
local adapter = require "gaugerig.bridge.adapter"
local board = require "gaugerig.bridge.board"
local c_types = require "gaugerig.rig.c_types"
local class = require "gaugerig.rig.class"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local machines = require "gaugerig.machines"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"
local run_state = require "gaugerig.run_state"
local source_frames = require("gaugerig.core").source_frames

local Firmware = {}

---@class gaugerig.Firmware
---@field _backplane gaugerig.Backplane
---@field _handle lightuserdata
---@field _path string
---@field _kind gaugerig.FirmwareKind
---@field _may_exit boolean the scenario has asked for its exit status
---@field _failure_message string|false
---@field _was_read boolean
---@field _last_match { time_ns: integer, offset: integer }|false
---@field _call_arguments table keeps strings alive while C holds pointers to them
local methods, construct = class.define "fw"

local LAST_PIN = 255
local MOST_ARGUMENTS = 6
local firmware_options = {
  { name = "pins", kind = "any" },
  { name = "args", kind = "any" },
  { name = "clock_hz", kind = "integer", min = 32768, max = 20000000 },
  { name = "spin_limit", kind = "duration", min = duration.parse "50ms", max = duration.parse "1d" },
}
local result_types = { "void", table.unpack(c_types.scalar_names) }
local call_options = {
  { name = "returns", kind = "choice", choices = result_types },
  { name = "timeout", kind = "duration", min = 1000, max = duration.LONGEST_NS },
}

---@param backplane gaugerig.Backplane
---@param pins any
---@return table<integer, lightuserdata>
local function wire(backplane, pins)
  if type(pins) ~= "table" or getmetatable(pins) then
    errors.raise('rig:firmware: pins must be a table such as { [0] = chip:pin "ALARMB" }')
  end
  local handles = {}
  for number, pin in pairs(pins) do
    options.integer(number, "rig:firmware: a pin number", 0, LAST_PIN)
    handles[number] = class.handle_of(pin, "pin", backplane, ("rig:firmware: pins[%d]"):format(number))
  end
  return handles
end

---@param backplane gaugerig.Backplane
---@param path string
---@param kind gaugerig.FirmwareKind
---@param machine lightuserdata?
---@param pins table<integer, lightuserdata>
---@param spin_limit_ns integer?
---@return gaugerig.Firmware
local function add(backplane, path, kind, machine, pins, spin_limit_ns)
  -- An interpreter may need seconds to start on a busy machine.
  spin_limit_ns = spin_limit_ns or duration.parse(kind == "program" and "20s" or "2s")
  local handle, problem = backplane.core:add_firmware(path, pins, spin_limit_ns, machine)
  if not handle then errors.raise("cannot load the firmware %s: %s", path, problem) end
  local firmware = construct {
    _backplane = backplane,
    _handle = handle,
    _path = path,
    _kind = kind,
    _failure_message = false,
    _may_exit = false,
    _was_read = false,
    _last_match = false,
    _call_arguments = {},
  }
  table.insert(backplane.firmware, firmware)
  return firmware
end

---@param backplane gaugerig.Backplane
---@param path string
---@param machine lightuserdata a program
---@return gaugerig.Firmware
function Firmware.of_program(backplane, path, machine) return add(backplane, path, "program", machine, {}) end

---For a file that has already been found to be a host build.
---@param backplane gaugerig.Backplane
---@param path string
---@return gaugerig.Firmware
function Firmware.of_library(backplane, path)
  return add(backplane, path, "library", nil, wire(backplane, backplane.firmware_pins))
end

---@class gaugerig.FirmwareOptions
---@field pins table<integer, gaugerig.Pin>?
---@field spin_limit gaugerig.Duration?
---@field args string[]? for a program
---@field clock_hz integer? for an image

---@param backplane gaugerig.Backplane
---@param path string
---@param settings gaugerig.FirmwareOptions?
---@return gaugerig.Firmware
function Firmware.new(backplane, path, settings)
  local checked = options.check(settings, firmware_options, "rig:firmware")
  local wanted_pins = checked.pins or backplane.firmware_pins
  local pins = wire(backplane, wanted_pins)
  if needs.is_role "target" then
    local described = {}
    for number, pin in pairs(wanted_pins) do described[number] = Pin.describe(pin) end
    backplane.board = board.attach(backplane.core, run_state.bridge, described)
    return add(backplane, "/", "board", backplane.board, pins)
  end
  local found_path, kind, machine = machines.open(backplane, path, checked)
  return add(backplane, found_path, kind, machine, pins, checked.spin_limit)
end

---@param path string
---@param offsets integer[]
---@return string
local function describe_stack(path, offsets)
  local lines = {}
  for _, offset in ipairs(offsets) do
    local frames = source_frames(path, { offset }, true)
    if #frames == 0 then table.insert(lines, "\n  in ?? ??:0") end
    for depth, frame in ipairs(frames) do
      local place = ("%s:%s"):format(frame.file or "??", frame.line or "?")
      table.insert(lines, ("\n  in %s%s at %s"):format(depth > 1 and "(inlined by) " or "", frame.func, place))
    end
  end
  return table.concat(lines)
end

---Why the firmware stopped, if it has.
---@param firmware gaugerig.Firmware
---@return string?
function Firmware.failure(firmware)
  local core = firmware._backplane.core
  local cause, offsets = core:firmware_failure(firmware._handle)
  local status = core:firmware_exit_status(firmware._handle)
  if not cause or status == 0 or (status and firmware._may_exit) then return nil end
  if firmware._kind == "board" then return adapter.blame(cause) end
  firmware._failure_message = firmware._failure_message
    or ("the firmware %s (at %.3f s)%s"):format(cause, core:now_ns() / 1e9, describe_stack(firmware._path, offsets))
  return firmware._failure_message
end

---Why the test has made no use of it, if that is so.
---@param firmware gaugerig.Firmware
---@return string? reason
---@return boolean? has_main
function Firmware.why_idle(firmware)
  local has_run, has_main = firmware._backplane.core:firmware_has_run(firmware._handle)
  if has_run or firmware._was_read then return nil end
  local reason = has_main and "no time has passed" or "it has no main(), and nothing called it"
  return "the firmware never ran: " .. reason, has_main
end

---@param firmware gaugerig.Firmware
---@return gaugerig.FirmwareKind
function Firmware.kind(firmware) return firmware._kind end

---@param firmware gaugerig.Firmware
---@return string path where its file was found
function Firmware.path(firmware) return firmware._path end

---@param firmware gaugerig.Firmware
---@return lightuserdata
function Firmware.handle(firmware) return firmware._handle end

---@param firmware gaugerig.Firmware
---@param name string
---@return string? bytes of the variable, if it exports one
function Firmware.variable_bytes(firmware, name)
  return firmware._backplane.core:firmware_variable(firmware._handle, name)
end

---@param firmware gaugerig.Firmware
local function require_log(firmware)
  if firmware._kind == "board" and not run_state.bridge.serial then
    needs.skip "it reads the board's log; give --serial"
  end
end

---@return string text what it has printed on stdout and stderr, across resets
function methods:output()
  require_log(self)
  return (self._backplane.core:firmware_output(self._handle, 0))
end

---Reboots it with fresh statics. The chips keep their state.
function methods:reset()
  self._failure_message, self._may_exit = false, false
  self._backplane.core:reset_firmware(self._handle)
  self._backplane:raise_pending()
end

---@param number integer
---@return gaugerig.Pin
function methods:pin(number)
  needs.inner_bus "fw:pin"
  number = options.integer(number, "fw:pin: the number", 0, LAST_PIN)
  return Pin.new(self._backplane, self._backplane.core:firmware_pin(self._handle, number), "pin " .. number, false)
end

---@param text string
---@param pattern string
---@return string[]? captures of the first whole line that matches
---@return integer? rest_length what follows that line
local function match_line(text, pattern)
  local start = 1
  while true do
    local line_end = text:find("\n", start, true)
    if not line_end then return nil end
    local captures = { pcall(string.match, text:sub(start, line_end - 1):gsub("\r$", ""), pattern) }
    if not table.remove(captures, 1) then errors.raise("fw:wait_for: %s in %s", captures[1], errors.show(pattern)) end
    if captures[1] then return captures, #text - line_end end
    start = line_end + 1
  end
end

---Runs until it prints a line that matches. Earlier lines do not count, except that lines printed in one
---instant can be waited for one after another.
---@param pattern string a Lua pattern
---@param limit gaugerig.Duration
---@return string ... the pattern's captures
function methods:wait_for(pattern, limit)
  if type(pattern) ~= "string" then errors.raise("fw:wait_for takes a Lua pattern, not %s", errors.show(pattern)) end
  require_log(self)
  local backplane, handle, last = self._backplane, self._handle, self._last_match
  local end_ns = backplane:time_after(limit, "fw:wait_for")
  local _, offset = backplane.core:firmware_output(handle, math.maxinteger)
  if last and last.time_ns == backplane:now_ns() then offset = last.offset end

  while true do
    local text, line_start = backplane.core:firmware_output(handle, offset)
    local captures, rest_length = match_line(text, pattern)
    backplane:raise_pending()
    if captures then
      self._last_match = { time_ns = backplane:now_ns(), offset = offset + #text - rest_length }
      return table.unpack(captures)
    end
    if backplane:now_ns() >= end_ns then break end
    offset = line_start
    backplane.core:wake_on_line(handle, true)
    backplane.core:wait_until_ns(end_ns)
    backplane.core:wake_on_line(handle, false)
  end

  local hint = Firmware.why_idle(self) or (match_line(self:output(), pattern) and "an earlier line did match")
    or (backplane.core:firmware_exit_status(handle) and "it has exited")
  errors.raise('the firmware printed no line matching %s within %s%s', errors.show(pattern), limit,
    hint and " (" .. hint .. ")" or "")
end

---Runs until a program ends. Whatever its status, that then fails no test.
---@param limit gaugerig.Duration
---@return integer status as a shell gives it
function methods:wait_exit(limit)
  if self._kind ~= "program" then errors.raise "fw:wait_exit is only for a Linux program" end
  local backplane, end_ns = self._backplane, self._backplane:time_after(limit, "fw:wait_exit")
  self._may_exit = true
  while not backplane.core:firmware_exit_status(self._handle) do
    if backplane:now_ns() >= end_ns then errors.raise("the program did not end within %s", limit) end
    backplane:wait(end_ns)
  end
  return backplane.core:firmware_exit_status(self._handle)
end

---@param firmware gaugerig.Firmware
---@param call string
local function require_symbols(firmware, call)
  needs.inner_bus(call)
  if firmware._kind ~= "library" then errors.raise("%s is only for firmware that `gaugerig cc` built", call) end
end

local function raise_not_exported(what, name)
  errors.raise('the firmware exports no %s %s; it must not be static, and in C++ it needs extern "C"', what,
    errors.show(name))
end

---Reads a global variable.
---@param name string
---@param type_name string? needed for all but an integer whose top bit is clear
---@return any
function methods:get(name, type_name)
  require_symbols(self, "fw:get")
  local bytes = type(name) == "string" and Firmware.variable_bytes(self, name)
  if not bytes then raise_not_exported("variable", name) end
  self._was_read = true
  return c_types.variable(name, bytes, type_name)
end

---@param arguments table
---@return table settings the trailing table, which is taken off the arguments
local function prepare_arguments(arguments)
  local settings = {}
  if type(arguments[arguments.n]) == "table" then
    settings = options.check(arguments[arguments.n], call_options, "fw:call")
    arguments.n = arguments.n - 1
  end
  if arguments.n > MOST_ARGUMENTS then errors.raise("fw:call passes at most %d arguments", MOST_ARGUMENTS) end
  for index = 1, arguments.n do
    local value = arguments[index]
    if type(value) == "boolean" then
      arguments[index] = value and 1 or 0
    elseif type(value) ~= "string" and math.type(value) ~= "integer" then
      errors.raise("fw:call: argument %d must be an integer, a boolean or a string, not %s", index, errors.show(value))
    end
  end
  return settings
end

local unfinished_call_causes = {
  none = "the firmware was reset during the call of %s",
  waiting = "%s did not start within %s: the firmware never reached a wait",
  running = "%s did not return within %s",
}

---Calls a function, on virtual time. A last table argument holds `returns` and `timeout`.
---@param name string
---@param ... integer|boolean|string|table
---@return number|boolean|nil
function methods:call(name, ...)
  require_symbols(self, "fw:call")
  local backplane, handle, arguments = self._backplane, self._handle, table.pack(...)
  local settings = prepare_arguments(arguments)
  local result_type = settings.returns and result_types[settings.returns + 1] or "int32"
  local limit = duration.format(settings.timeout or duration.parse "1min")
  local end_ns = backplane:time_after(limit, "fw:call")
  if type(name) ~= "string" then raise_not_exported("function", name) end
  backplane:raise_pending()
  -- Constructors that wait are still running, and until they end the loader shows no symbols.
  while backplane.core:firmware_is_loading(handle) and backplane:now_ns() < end_ns do
    backplane:run_to(math.min(backplane:now_ns() + 1000000, end_ns))
  end

  local returns_real = result_type == "float" or result_type == "double"
  local started, problem = backplane.core:start_call(handle, name, returns_real,
    table.unpack(arguments, 1, arguments.n))
  if problem == "busy" then errors.raise("cannot call %s: an earlier call has not returned", name) end
  if not started then raise_not_exported("function", name) end
  self._call_arguments = arguments

  local state, bytes
  repeat
    backplane:wait(end_ns)
    local out_of_time = backplane:now_ns() >= end_ns
    state, bytes = backplane.core:call_state(handle, out_of_time)
  until out_of_time or state == "done" or state == "none"

  if state ~= "done" then errors.raise(unfinished_call_causes[state], name, limit) end
  if result_type == "void" then return nil end
  return c_types.scalar(result_type, bytes)
end

return Firmware
