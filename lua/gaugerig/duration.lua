-- Durations are strings with a unit, and whole nanoseconds inside.
local errors = require "gaugerig.errors"
local limits = require "gaugerig.limits"
local names = require "gaugerig.names"

local duration = {}

---@alias gaugerig.Duration string such as "100ms" or "1.5h"

local SECOND_NS = 1000000000
local unit_names = { "us", "ms", "s", "min", "h", "d", "y" }
local unit_ns = {
  us = 1000,
  ms = 1000000,
  s = SECOND_NS,
  min = 60 * SECOND_NS,
  h = 3600 * SECOND_NS,
  d = 86400 * SECOND_NS,
  y = 31557600 * SECOND_NS, -- 365.25 days
}

---A rig's clock stops here, short of what a Lua integer holds.
duration.LONGEST_NS = 200 * unit_ns.y

---@param text any
---@return integer? ns
---@return string? problem
function duration.parse(text)
  local digits, unit = nil, nil
  if type(text) == "string" and #text <= limits.WORD_BYTES then
    digits, unit = text:match "^%s*([%d.]+[eE]?[+-]?%d*)%s*(%a+)%s*$"
  end
  local amount = digits and tonumber(digits)
  if not amount then
    return nil, ('%s is not a duration; write a number and a unit, such as "10s"'):format(errors.show(text))
  end
  if not unit_ns[unit] then return nil, names.unknown("time unit", unit, unit_names) end
  if amount > duration.LONGEST_NS / unit_ns[unit] then
    return nil, ("%s is longer than the limit of 200y"):format(errors.show(text))
  end
  if math.type(amount) == "integer" then return amount * unit_ns[unit] end
  return math.floor(amount * unit_ns[unit] + 0.5)
end

---@param text any
---@param what string
---@return integer ns
function duration.check(text, what)
  local ns, problem = duration.parse(text)
  if not ns then errors.raise("%s: %s", what, problem) end
  return ns
end

---In the largest unit that divides it.
---@param ns number
---@return gaugerig.Duration
function duration.format(ns)
  for index = #unit_names, 1, -1 do
    local size_ns = unit_ns[unit_names[index]]
    if ns >= size_ns and ns % size_ns == 0 then return ("%d%s"):format(ns // size_ns, unit_names[index]) end
  end
  return ns == 0 and "0s" or ("%.16gus"):format(ns / unit_ns.us)
end

return duration
