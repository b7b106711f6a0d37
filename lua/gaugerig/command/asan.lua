-- Loads AddressSanitizer, for firmware that was built with -fsanitize=address.
local compiler = require "gaugerig.command.compiler"
local core = require "gaugerig.core"
local elf = require "gaugerig.formats.elf"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"
local limits = require "gaugerig.limits"
local shell = require "gaugerig.shell"

local asan = {}

local LOADED = "GAUGERIG_ASAN_LOADED"

---@return boolean
function asan.is_loaded() return os.getenv(LOADED) ~= nil end

---@param invocation gaugerig.Invocation
---@return string program as the user typed it, before any restart
function asan.typed_program(invocation) return os.getenv(LOADED) or invocation.program end

---A Linux program loads its own sanitizer, so only a host build counts.
---@param path string
---@return boolean
function asan.is_needed_by(path)
  local bytes = core.file_kind(path) == "file" and files.read(path, limits.FIRMWARE_BYTES) or ""
  local file = elf.parse(bytes)
  if not (file and file.is_library) then return false end
  return bytes:find("__asan_init", 1, true) ~= nil
end

---AddressSanitizer must be the first library in a process, so this starts the command again.
---@param invocation gaugerig.Invocation
---@return integer status only if that fails
function asan.restart(invocation)
  local query = compiler.command "-print-file-name=libasan.so"
  local library = (shell.capture(query) or ""):match "^/[^\n]*"
  if not library then return exit_status.refuse("--asan: %s has no libasan.so; it comes with gcc", query[1]) end

  local _, problem = core.replace_process {
    "env",
    LOADED .. "=" .. invocation.program,
    "LD_PRELOAD=" .. library,
    "ASAN_OPTIONS=abort_on_error=1:detect_leaks=0:" .. (os.getenv "ASAN_OPTIONS" or ""),
    "UBSAN_OPTIONS=abort_on_error=1:halt_on_error=1:" .. (os.getenv "UBSAN_OPTIONS" or ""),
    invocation.executable,
    table.unpack(invocation.words),
  }
  return exit_status.refuse("--asan: %s", problem)
end

return asan
