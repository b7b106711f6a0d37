local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local run_state = require "gaugerig.run_state"

local files = {}

---@param path string
---@return string
function files.directory_of(path) return path:match "^(.+)/[^/]*$" or (path:sub(1, 1) == "/" and "/" or ".") end

---A file that a scenario names: in the working directory, or else beside the scenario.
---@param path any
---@param call string
---@return string
function files.locate(path, call)
  if type(path) ~= "string" then errors.raise("%s takes the path of a file, not %s", call, errors.show(path)) end
  if core.file_kind(path) or path:sub(1, 1) == "/" or not run_state.scenario_file then return path end
  local beside_scenario = files.directory_of(run_state.scenario_file) .. "/" .. path
  return core.file_kind(beside_scenario) and beside_scenario or path
end

---@param path string
---@param limit_bytes integer?
---@return string? text
---@return string? problem names the path
function files.read(path, limit_bytes)
  local file, problem = io.open(path, "rb")
  if not file then return nil, problem end
  local text, read_problem = file:read(limit_bytes and limit_bytes + 1 or "a")
  file:close()
  if read_problem then return nil, path .. ": " .. read_problem end
  if limit_bytes and text and #text > limit_bytes then
    return nil, ("%s: the file is larger than the limit of %d MiB"):format(path, limit_bytes >> 20)
  end
  return text or ""
end

---@param path string
---@param text string|fun(file: file*): any, string? or a function that writes it
---@return boolean? ok
---@return string? problem
local function write_in_place(path, text)
  local file, problem = io.open(path, "wb")
  if not file then return nil, problem:sub(#path + 3) end
  local written, write_problem
  if type(text) == "function" then
    written, write_problem = text(file)
  else
    written, write_problem = file:write(text)
  end
  local closed, close_problem = file:close()
  return written and closed, write_problem or close_problem
end

---Replaces the file whole or not at all. A device or pipe is simply written to.
---@param path string
---@param text string|fun(file: file*): any, string? or a function that writes it
---@return boolean? ok
---@return string? problem
function files.write(path, text)
  local ok, problem
  if (core.file_kind(path) or "file") ~= "file" then
    ok, problem = write_in_place(path, text)
  else
    local target = core.real_path(path) or path
    local temporary = ("%s.%d.tmp"):format(target, core.process_id())
    ok, problem = write_in_place(temporary, text)
    if ok then ok, problem = os.rename(temporary, target) end
    if not ok then os.remove(temporary) end
  end
  if not ok then return nil, ("cannot write %s: %s"):format(path, problem) end
  return true
end

return files
