-- --log and --vcd. Each test fills a spool of its own, which joins the recordings when the test's turn comes.
-- Until the end all these files are nameless, so an interrupted run leaves nothing behind.
local core = require "gaugerig.core"
local files = require "gaugerig.files"

local recordings = {}

local CHUNK_BYTES = 1 << 16

---@param path string
---@return string
local function full_path(path)
  return core.real_path(path) or (core.real_path(files.directory_of(path)) or "") .. "/" .. path:match "[^/]*$"
end

---@param arguments table
---@return string? problem
function recordings.check(arguments)
  for _, flag in ipairs { "log", "vcd" } do
    local path = arguments[flag]
    if path then
      local problem = files.check_directory("--" .. flag, path)
      if problem then return problem end
      if path == "" or core.file_kind(path) == "directory" or path:find "%.lua$" then
        return ("--%s takes the recording's name, and will not write over '%s'"):format(flag, path)
      end
      for _, other in ipairs { "vcd", "junit", "firmware" } do
        if other ~= flag and arguments[other] and full_path(arguments[other]) == full_path(path) then
          return ("--%s and --%s both name %s"):format(flag, other, path)
        end
      end
    end
  end
end

---@param source file*
---@param target file*
---@return boolean? ok
---@return string? problem
local function copy(source, target)
  source:seek "set"
  while true do
    local chunk, problem = source:read(CHUNK_BYTES)
    if not chunk then return not problem or nil, problem end
    local written, write_problem = target:write(chunk)
    if not written then return nil, write_problem end
  end
end

---A reporter. Its `before_test` must be called just before each test starts or is forked.
---@param log_path string?
---@param vcd_path string?
---@return { before_test: fun(test: gaugerig.Test), add: fun(entry: table), finish: fun(): string? }
function recordings.new(log_path, vcd_path)
  local failure
  ---@generic Value
  ---@param value Value
  ---@param problem string?
  ---@return Value
  local function checked(value, problem)
    if not value then failure = failure or problem end
    return value
  end

  local log = log_path and checked(io.tmpfile())
  local vcd_comments = vcd_path and checked(io.tmpfile())
  local vcd_body = vcd_comments and checked(io.tmpfile())
  local recording = core.new_recording(log, log_path and log_path:find "%.jsonl$", vcd_body, vcd_comments)
  local spools, reporter = {}, {}

  function reporter.before_test(test)
    spools[test] = not failure and checked(io.tmpfile())
    if spools[test] then checked(recording:record_into(spools[test])) end
  end

  function reporter.add(entry)
    local spool = spools[entry.test]
    if not spool then return end
    checked(recording:add_test(entry.test.name, spool))
    spool:close()
    spools[entry.test] = nil
  end

  function reporter.finish()
    if failure then return ("cannot record %s in /tmp: %s"):format(log_path or vcd_path, failure) end
    if log then checked(files.write(log_path, function(file) return copy(log, file) end)) end
    if vcd_body then
      checked(files.write(vcd_path, function(file)
        local copied, problem = copy(vcd_comments, file)
        if not copied then return nil, problem end
        recording:put_vcd_header(file)
        return copy(vcd_body, file)
      end))
    end
    return failure
  end

  return reporter
end

return recordings
