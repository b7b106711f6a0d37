-- Checks a table of named settings against a list of options.
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local limits = require "gaugerig.limits"
local names = require "gaugerig.names"

local options = {}

---@class gaugerig.Option
---@field name string
---@field kind "number"|"integer"|"duration"|"flag"|"choice"|"text"|"any"
---@field min number?
---@field max number?
---@field choices string[]?
---@field default number?
---@field live boolean?
---@field help string?

---@param value any
---@param what string
---@param min number
---@param max number
---@return integer
function options.integer(value, what, min, max)
  local integer = type(value) == "number" and math.tointeger(value)
  if not integer or integer < min or integer > max then
    errors.raise("%s must be a whole number from %d to %d, not %s", what, min, max, errors.show(value))
  end
  return integer
end

---@param list any
---@param what string
---@return string
function options.bytes(list, what)
  if type(list) ~= "table" then errors.raise("%s must be a list of bytes, not %s", what, errors.show(list)) end
  local count = 0
  for _ in pairs(list) do count = count + 1 end
  if count > limits.TRANSFER_BYTES then
    errors.raise("%s is longer than the limit of %d", what, limits.TRANSFER_BYTES)
  end
  local characters = {}
  for index = 1, count do
    characters[index] = string.char(options.integer(list[index], ("%s[%d]"):format(what, index), 0, 255))
  end
  return table.concat(characters)
end

---@type table<string, fun(value: any, what: string, option: gaugerig.Option): any>
local converters = {}

function converters.any(value) return value end

function converters.text(value, what)
  if type(value) ~= "string" then errors.raise("%s must be a string, not %s", what, errors.show(value)) end
  return value
end

function converters.integer(value, what, option) return options.integer(value, what, option.min, option.max) end

function converters.number(value, what, option)
  local in_range = type(value) == "number" and value >= option.min and value <= option.max
  if not in_range then
    errors.raise("%s must be a number from %g to %g, not %s", what, option.min, option.max, errors.show(value))
  end
  return value
end

function converters.duration(value, what, option)
  local ns = duration.check(value, what)
  if ns < option.min or ns > option.max then
    errors.raise("%s must be from %s to %s, not %s", what, duration.format(option.min), duration.format(option.max),
      value)
  end
  return ns
end

function converters.flag(value, what)
  if type(value) ~= "boolean" then errors.raise("%s must be true or false, not %s", what, errors.show(value)) end
  return value and 1 or 0
end

function converters.choice(value, _, option) return names.index(option.choices, value, option.name) - 1 end

---Durations come back in nanoseconds, flags as 0 or 1, and choices as indexes from 0.
---@param given table?
---@param known gaugerig.Option[]
---@param call string names the call in messages
---@return table
function options.check(given, known, call)
  if given == nil then return {} end
  if type(given) ~= "table" or getmetatable(given) then
    errors.raise("%s takes a table of options, not %s", call,
      type(given) == "table" and "an object" or errors.show(given))
  end
  local converted = {}
  for _, key in ipairs(names.keys(given)) do
    local option = names.find(known, key, call .. " option")
    converted[key] = converters[option.kind](given[key], call .. ": " .. key, option)
  end
  return converted
end

---As check, for a part that already exists.
---@param given table
---@param known gaugerig.Option[]
---@param call string
---@return table
function options.check_live(given, known, call)
  if given == nil then errors.raise("%s takes a table of options", call) end
  local converted = options.check(given, known, call)
  for _, option in ipairs(known) do
    if converted[option.name] and not option.live then
      errors.raise("%s: %s can be given only when the part is created", call, option.name)
    end
  end
  return converted
end

---@param known gaugerig.Option[]
---@param ... gaugerig.Option
---@return gaugerig.Option[]
function options.extend(known, ...)
  local all = { ... }
  return table.move(known, 1, #known, #all + 1, all)
end

---Settings as "key = value, ...", for the trace and for messages.
---@param given table
---@return string
function options.describe(given)
  local parts = {}
  for index, key in ipairs(names.keys(given)) do
    local value = given[key]
    parts[index] = ("%s = %s"):format(key, type(value) == "table" and rawget(value, "name") or errors.show(value))
  end
  return table.concat(parts, ", ")
end

return options
