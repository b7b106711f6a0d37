local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local limits = require "gaugerig.limits"
local run_state = require "gaugerig.run_state"

local files = {}

local CHUNK_BYTES = 1 << 16
local LONGEST_PATH_BYTES = 4096

---@param path string
---@return string
function files.directory_of(path) return path:match "^(.+)/[^/]*$" or (path:sub(1, 1) == "/" and "/" or ".") end

---The system would read a path only up to a zero byte, and so reach another file.
---@param value any
---@return boolean
local function is_path(value)
  return type(value) == "string" and #value <= LONGEST_PATH_BYTES and not value:find "\0"
end

---A file that a scenario names: in the working directory, or else beside the scenario.
---@param path any
---@param call string
---@return string
function files.locate(path, call)
  if not is_path(path) then errors.raise("%s takes the path of a file, not %s", call, errors.show(path)) end
  if core.file_kind(path) or path:sub(1, 1) == "/" or not run_state.scenario_file then return path end
  local beside_scenario = files.directory_of(run_state.scenario_file) .. "/" .. path
  return core.file_kind(beside_scenario) and beside_scenario or path
end

---A pipe or device may never end, so there is always a limit.
---@param path string
---@param limit_bytes integer?
---@return string? text
---@return string? problem names the path
function files.read(path, limit_bytes)
  limit_bytes = limit_bytes or limits.FILE_BYTES
  local file <close>, problem = io.open(path, "rb")
  if not file then return nil, problem end
  local chunks, size_bytes = {}, 0
  while size_bytes <= limit_bytes do
    local chunk, read_problem = file:read(CHUNK_BYTES)
    if read_problem then return nil, path .. ": " .. read_problem end
    if not chunk then return table.concat(chunks) end
    chunks[#chunks + 1], size_bytes = chunk, size_bytes + #chunk
  end
  return nil, ("%s: the file is larger than the limit of %d MiB"):format(path, limit_bytes >> 20)
end

---@param path string
---@param limit_bytes integer?
---@return string
function files.read_or_raise(path, limit_bytes)
  local text, problem = files.read(path, limit_bytes)
  return text or errors.raise("%s", problem)
end

---@alias gaugerig.Content string|fun(file: file*): any, string? a text, or a function that writes it

---@param file file*
---@param content gaugerig.Content
---@return any ok
---@return string? problem
local function fill(file, content)
  if type(content) == "function" then return content(file) end
  return file:write(content)
end

---@param path string
---@param content gaugerig.Content
---@return any ok
---@return string? problem
local function write_in_place(path, content)
  local file, problem = io.open(path, "wb")
  if not file then return nil, problem:sub(#path + 3) end
  local written, write_problem = fill(file, content)
  local closed, close_problem = file:close()
  return written and closed, write_problem or close_problem
end

---@param path string
---@param content gaugerig.Content
---@return any ok
---@return string? problem
local function replace(path, content)
  local directory = files.directory_of(path)
  local spare_path = ("%s/.gaugerig-%d-%.6f.tmp"):format(directory, core.process_id(), core.monotonic_s())
  local draft <close>, problem = core.open_draft(directory, spare_path)
  local ok = draft
  if ok then ok, problem = fill(draft, content) end
  if ok then ok, problem = core.publish_draft(draft, spare_path, path) end
  if not ok then os.remove(spare_path) end
  return ok, problem
end

---Replaces the file whole or not at all, and keeps its permissions. A device or pipe is simply written to.
---@param path string
---@param content gaugerig.Content
---@return boolean? ok
---@return string? problem
function files.write(path, content)
  if path == "" or not is_path(path) then return nil, ("%s is not the path of a file"):format(errors.show(path)) end
  -- /dev/stdout may lead to a file that has no name to replace.
  local kind = core.file_kind(path)
  local target = not kind and path or kind == "file" and core.real_path(path)
  local ok, problem = (target and replace or write_in_place)(target or path, content)
  if not ok then return nil, ("cannot write %s: %s"):format(path, problem) end
  return true
end

---@param path string
---@param content gaugerig.Content
function files.write_or_raise(path, content)
  local ok, problem = files.write(path, content)
  if not ok then errors.raise("%s", problem) end
end

---Makes its missing parents too. Another process may be making the same ones, so only the outcome counts.
---@param path string
---@return boolean is_there
function files.make_directory(path)
  if not is_path(path) then return false end
  for name_end in path:gmatch "[^/]+()" do core.make_directory(path:sub(1, name_end - 1)) end
  return core.file_kind(path) == "directory"
end

---For a flag that names a file to be written when the work is over.
---@param flag string
---@param path string
---@return string? problem
function files.check_directory(flag, path)
  local directory = files.directory_of(path)
  if core.file_kind(directory) ~= "directory" then return ("%s: there is no directory %s"):format(flag, directory) end
end

return files
