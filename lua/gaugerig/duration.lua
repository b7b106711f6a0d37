-- Durations are strings with a unit, and whole nanoseconds inside.
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local limits = require "gaugerig.limits"
local names = require "gaugerig.names"

local duration = {}

---@alias gaugerig.Duration string such as "100ms" or "1.5h"

duration.LONGEST_NS = core.longest_ns

---@param text any
---@return integer? ns
---@return string? problem
function duration.parse(text)
  local ns, problem, unit
  if type(text) == "string" and #text <= limits.WORD_BYTES and not text:find "\0" then
    ns, problem, unit = core.parse_duration(text)
  end
  if ns then return ns end
  if problem == "unit" then return nil, names.unknown("time unit", unit, names.of(core.time_units)) end
  if problem == "too_long" then return nil, ("%s is longer than the limit of 200y"):format(errors.show(text)) end
  return nil, ('%s is not a duration; write a number and a unit, such as "10s"'):format(errors.show(text))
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
  for index = #core.time_units, 1, -1 do
    local unit = core.time_units[index]
    if ns >= unit.ns and ns % unit.ns == 0 then return ("%d%s"):format(ns // unit.ns, unit.name) end
  end
  return ns == 0 and "0s" or ("%.16gus"):format(ns / 1000)
end

return duration
