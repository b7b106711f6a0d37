-- Finds the scenario files under the paths on the command line.
local core = require "gaugerig.core"

---@param path string
---@param found string[]
---@param visited table<string, true> real paths, so that links neither loop nor run a file twice
---@param named boolean the user gave this path
---@return string? problem
local function visit(path, found, visited, named)
  local kind, problem = core.file_kind(path)
  local wanted = named or kind == "directory" or path:find "%.lua$"
  if not wanted then return nil end
  if not kind then return ("%s: %s"):format(path, problem) end

  local real_path = core.real_path(path) or path
  if visited[real_path] then return nil end
  visited[real_path] = true
  if kind ~= "directory" then
    table.insert(found, path)
    return nil
  end

  local entries, list_problem = core.list_directory(path)
  if not entries then return ("%s: %s"):format(path, list_problem) end
  table.sort(entries)
  for _, entry in ipairs(entries) do
    problem = entry:sub(1, 1) ~= "." and visit(path:gsub("/+$", "") .. "/" .. entry, found, visited, false)
    if problem then return problem end
  end
end

---@param paths string[]
---@return string[]? files
---@return string? problem
return function(paths)
  local found, visited = {}, {}
  for _, path in ipairs(paths) do
    local problem = visit(path, found, visited, true)
    if problem then return nil, problem end
  end
  return found
end
