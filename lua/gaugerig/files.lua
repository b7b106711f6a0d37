local core = require "gaugerig.core"

local files = {}

---@param path string
---@return string
function files.directory_of(path) return path:match "^(.+)/[^/]*$" or (path:sub(1, 1) == "/" and "/" or ".") end

---@param path string
---@return string? text
---@return string? problem names the path
function files.read(path)
  local file, problem = io.open(path, "rb")
  if not file then return nil, problem end
  local text, read_problem = file:read "a"
  file:close()
  return text, read_problem and path .. ": " .. read_problem
end

---@param path string
---@param text string
---@return boolean? ok
---@return string? problem
local function write_in_place(path, text)
  local file, problem = io.open(path, "wb")
  if not file then return nil, problem:sub(#path + 3) end
  local written, write_problem = file:write(text)
  local closed, close_problem = file:close()
  return written and closed, write_problem or close_problem
end

---Replaces the file whole or not at all. A device or pipe is simply written to.
---@param path string
---@param text string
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
