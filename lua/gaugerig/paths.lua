-- Where gaugerig keeps its parts.
local core = require "gaugerig.core"

local paths = {}

---The build directory, or lib/gaugerig of an install, which has the same shape.
---@type string
paths.home = core.home

---@param name string such as "scripts" or "examples/init"
---@return string
function paths.shared(name) return paths.home .. "/share/" .. name end

---@return string
function paths.include_directory() return paths.shared "include" end

---@param name string
---@return string
function paths.hal(name) return paths.shared("hal/" .. name) end

---Firmware may have been built by a gaugerig that lay elsewhere.
---@param source string? a file that was compiled into firmware
---@return boolean is_ours
function paths.is_shim(source) return (source or ""):find "/share/hal/" ~= nil end

---@return string
function paths.library() return paths.home .. "/libgaugerig.so" end

---@return string
function paths.i2c_dev_library() return paths.home .. "/preload/libgaugerig-i2c-dev.so" end

---@return string
function paths.avr_core() return paths.home .. "/gaugerig-avr" end

---@param name string
---@return string
function paths.fixture(name) return paths.home .. "/fixtures/" .. name end

---@param directory string
---@return string[] names sorted, and without hidden ones
function paths.entries(directory)
  local entries = {}
  for _, entry in ipairs(core.list_directory(directory) or {}) do
    if entry:sub(1, 1) ~= "." then table.insert(entries, entry) end
  end
  table.sort(entries)
  return entries
end

return paths
