-- Where the build keeps its parts.
local paths = {}

---The directory of the gaugerig executable, which the command fills in.
---@type string?
paths.home = nil

---@return string
function paths.include_directory() return paths.home .. "/share/include" end

---@param name string
---@return string
function paths.hal(name) return paths.home .. "/share/hal/" .. name end

---@return string
function paths.library() return paths.home .. "/libgaugerig.so" end

---@return string
function paths.i2c_dev_library() return paths.home .. "/preload/libgaugerig-i2c-dev.so" end

---@return string
function paths.avr_core() return paths.home .. "/gaugerig-avr" end

---@param name string
---@return string
function paths.fixture(name) return paths.home .. "/fixtures/" .. name end

return paths
