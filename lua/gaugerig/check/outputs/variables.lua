-- Chooses the firmware's own variables that could hold a measurement.
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local paths = require "gaugerig.paths"

local MOST_VARIABLES, MOST_PLAIN_BYTES = 200, 64

---@param variable gaugerig.Variable
---@param name string
---@return boolean
local function is_part_of(variable, name)
  return variable.name == name or variable.name:sub(1, #name) == name and variable.name:find("^[.[]", #name + 1) ~= nil
end

---For a type whose parts are not listed, such as a union or bit-fields.
---@param chosen gaugerig.Variable[] it adds to them
---@param path string
---@param name string
local function add_as_words(chosen, path, name)
  local offset, size_bytes = core.debug_symbol(path, name)
  if not offset then errors.raise("--watch: the firmware exports no variable %s", errors.show(name)) end
  for at = 0, math.min(size_bytes, MOST_PLAIN_BYTES) - 1, 2 do
    table.insert(chosen, { name = at == 0 and name or ("%s+%d"):format(name, at), offset = offset + at,
      size = math.min(2, size_bytes - at), kind = "unsigned", is_watched = true })
  end
end

---@param path string of a host build
---@param watched string[]?
---@return gaugerig.Variable[]
---@return boolean has_shim it was built for a platform, whose long would have 32 bits
return function(path, watched)
  local chosen, is_found, has_shim = {}, {}, false
  for _, variable in ipairs(core.debug_variables(path)) do
    has_shim = has_shim or paths.is_shim(variable.file)
    for _, name in ipairs(watched or {}) do
      if is_part_of(variable, name) then variable.is_watched, is_found[name] = true, true end
    end
    -- An array is usually a buffer, which holds a reply before its CRC has been checked.
    local is_candidate = not variable.in_array and not paths.is_shim(variable.file) and #chosen < MOST_VARIABLES
    if variable.is_watched or is_candidate then
      variable.file, variable.in_array = nil, nil
      table.insert(chosen, variable)
    end
  end
  for _, name in ipairs(watched or {}) do
    if not is_found[name] then add_as_words(chosen, path, name) end
  end
  return chosen, has_shim
end
