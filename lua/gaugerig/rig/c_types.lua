-- Turns the bytes of a C object into a Lua value.
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"

local c_types = {}

local formats = {
  bool = "I1", int8 = "i1", uint8 = "I1", int16 = "i2", uint16 = "I2", int32 = "i4", uint32 = "I4",
  int64 = "i8", uint64 = "I8", float = "f", double = "d",
}

c_types.scalar_names = names.keys(formats)

---Takes the value from the front of the bytes, as a result register holds it.
---@param type_name string one of scalar_names
---@param bytes string
---@return number|boolean
function c_types.scalar(type_name, bytes)
  local value = string.unpack(formats[type_name], bytes)
  if type_name == "bool" then return value ~= 0 end
  return value
end

---@param name string
---@param bytes string
---@return integer
local function integer_of_either_sign(name, bytes)
  local signed_name = "int" .. 8 * #bytes
  if not formats[signed_name] then
    errors.raise('%s has %d bytes, so it is no integer; read it as "bytes" or "string"', name, #bytes)
  end
  local value = c_types.scalar(signed_name, bytes)
  if value < 0 then
    errors.raise('the top bit of %s is set; say whether it is "%s" or "u%s"', name, signed_name, signed_name)
  end
  return value
end

---@param name string
---@param bytes string all of the variable
---@param type_name string?
---@return any
function c_types.variable(name, bytes, type_name)
  if type_name == nil then return integer_of_either_sign(name, bytes) end
  names.index({ "bytes", "string", table.unpack(c_types.scalar_names) }, type_name, "type")
  if type_name == "string" then return bytes:match "^[^\0]*" end
  if type_name == "bytes" then
    local list = {}
    for index = 1, #bytes do list[index] = bytes:byte(index) end
    return list
  end
  if string.packsize(formats[type_name]) ~= #bytes then
    errors.raise("%s has %d bytes, so it is not of type %s", name, #bytes, type_name)
  end
  return c_types.scalar(type_name, bytes)
end

return c_types
