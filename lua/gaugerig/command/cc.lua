-- gaugerig cc: builds ordinary sources into firmware that a rig can load.
local compiler = require "gaugerig.command.compiler"
local core = require "gaugerig.core"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"
local hal = require "gaugerig.command.hal"
local limits = require "gaugerig.limits"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local cc = { summary = "Build firmware for in-process use." }

local COMMAND_NOT_FOUND = 127
local cpp_extensions = { cc = true, cpp = true, cxx = true, C = true, ino = true }
local other_extensions = { c = true, o = true, a = true, s = true, S = true }
local redirected_calls = { "exit", "_exit", "_Exit", "sleep", "usleep", "nanosleep" }

---@param parser table
function cc.define(parser)
  parser:usage "Usage: gaugerig cc [--hal PLATFORM] -o FIRMWARE.so SOURCE... [compiler flags]"
  parser:epilog "Other flags go to the compiler, which is $CC or cc. The defaults are -g -Og."
  parser:option("--hal", "Supply this platform's headers and calls."):choices(hal.names)
  parser:option("-o", "The file to write."):argname "FIRMWARE.so"
  parser:argument("SOURCE", "C or C++ sources, objects or archives."):args "*"
end

---@param words string[]
---@return { output: string?, has_source: boolean?, has_cpp: boolean?, sanitized: boolean? }
local function survey(words)
  local found = {}
  for index, word in ipairs(words) do
    local extension = word:match "^[^-].*%.(%w+)$"
    if words[index - 1] == "-o" then
      found.output = word
    elseif word:find "^%-o." then
      found.output = word:sub(3)
    elseif word:find "^%-fsanitize=" then
      found.sanitized = true
    elseif cpp_extensions[extension] or other_extensions[extension] or word:find "^@" then
      found.has_source = true
      found.has_cpp = found.has_cpp or cpp_extensions[extension]
    end
  end
  return found
end

---@param linked string
---@param output string
local function deliver(linked, output)
  files.write_or_raise(output, files.read_or_raise(linked, limits.FIRMWARE_BYTES))
end

---@param invocation gaugerig.Invocation
---@return integer status
function cc.run(invocation)
  local user_words = table.move(invocation.words, 2, #invocation.words, 1, {})
  local platform, problem = hal.take_flag(user_words)
  if problem then return exit_status.refuse("%s", problem) end
  local found = survey(user_words)
  if not found.output then return exit_status.refuse "cc needs an output file: -o FIRMWARE.so" end
  if not found.has_source then return exit_status.refuse "cc needs at least one source file" end
  if found.output:find "%.[ch]$" or cpp_extensions[found.output:match "%.(%w+)$"] then
    return exit_status.refuse("cc will not write firmware over the source file %s", found.output)
  end

  local scratch <close> = hal.scratch()
  user_words, problem = hal.extend(platform, user_words, scratch)
  if not user_words then return exit_status.refuse("%s", problem) end
  found = survey(user_words)

  local words = compiler.command()
  local function add(...) table.move({ ... }, 1, select("#", ...), #words + 1, words) end
  -- -Bsymbolic: a firmware function called read or error must not resolve to the C library's.
  add("-shared", "-fPIC", "-g", "-Og", "-DGAUGERIG=1", "-I" .. paths.include_directory(), "-Wl,-Bsymbolic")
  for _, name in ipairs(redirected_calls) do add("-Wl,--wrap=" .. name) end
  -- A sanitizer's finding must stop the firmware. Its own symbols stay undefined under clang.
  add(found.sanitized and "-fno-sanitize-recover=all" or "-Wl,--no-undefined")
  add(table.unpack(user_words))
  add(paths.library(), "-lm")
  if found.has_cpp then
    add "-lstdc++"
    -- gcc would make the statics of inline functions process-wide, so that they outlived a reset.
    if not compiler.is_clang() then add "-fno-gnu-unique" end
  end

  -- The linker empties its output first, so it gets another. The compiler keeps -o, after which -MD names its rules.
  local linked, scratch_problem = hal.scratch_path(scratch, "firmware.so")
  if not linked then return exit_status.refuse("%s", scratch_problem) end
  add("-Xlinker", "--output=" .. linked)

  local ok, _, status = os.execute(shell.join(words))
  if ok then return core.file_kind(linked) and exit_status.of(deliver, linked, found.output) or exit_status.PASSED end
  if status == COMMAND_NOT_FOUND then return exit_status.refuse("cannot run %s; install gcc, or set CC", words[1]) end
  return exit_status.refuse("%s was not built", found.output)
end

return cc
