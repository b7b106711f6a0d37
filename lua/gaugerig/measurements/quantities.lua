-- What a column's heading says: which quantity it holds, and in which unit.
local names = require "gaugerig.names"

local quantities = {}

---@class gaugerig.Quantity
---@field name string
---@field headings string[] best first
---@field word string? a heading that merely contains this is second best
---@field unless string[]? and one that matches any of these patterns is something else
---@field units table<string, number> factors to s, mA, mV and mAh

local LONGEST_HEADING_BYTES = 200 -- the rest is not looked at

-- The last is that of the DOS code pages, read as Windows-1252.
local micro_signs = { ["\u{B5}"] = "u", ["\u{3BC}"] = "u", ["\u{39C}"] = "u", ["\u{E6}"] = "u" }
local not_measured = { "limit", "range", "^set", "set$", "setpoint", "^max", "max$", "^min", "min$", "peak" }
local volts = { v = 1000, volt = 1000, volts = 1000, mv = 1, uv = 1e-3 }

---@type gaugerig.Quantity[]
quantities.all = {
  {
    name = "time",
    headings = { "testtime", "test", "cumulativetime", "relativetime", "progtime", "totaltime", "elapsedtime",
      "elapsed", "time", "timestamp", "t", "zeit",
      "datetime" },
    word = "time",
    unless = { "step", "cycle" },
    units = { s = 1, sec = 1, secs = 1, seconds = 1, ["ss.xxx"] = 1, ms = 1e-3, us = 1e-6, ns = 1e-9, min = 60,
      minutes = 60, h = 3600, hr = 3600, hours = 3600 },
  },
  {
    name = "current",
    headings = { "current", "i", "ibat", "maincurrent", "strom" },
    word = "current",
    unless = not_measured,
    units = { a = 1000, amp = 1000, amps = 1000, ma = 1, ua = 1e-3, na = 1e-6 },
  },
  { name = "loaded_voltage", headings = { "hlut", "highibat", "loadedvoltage" }, units = volts },
  {
    name = "voltage",
    headings = { "ocv", "llut", "opencircuitvoltage", "voltage", "v", "u", "vbat", "ewe", "ecell", "spannung" },
    word = "volt",
    unless = not_measured,
    units = volts,
  },
  {
    name = "charge",
    headings = { "soc", "stateofcharge", "dod", "depthofdischarge", "charge", "capacity", "percent" },
    word = "capacity",
    units = { ["%"] = 1, pct = 1, percent = 1, mah = 1, ah = 1000, uah = 1e-3 },
  },
  { name = "temperature", headings = { "temperature", "temp" }, word = "temp", units = {} },
}

---@param text string
---@return string
function quantities.unit_key(text)
  return (text:lower():gsub(utf8.charpattern, micro_signs):gsub("[%s%[%]()-]", ""))
end

---@param unit string
---@return gaugerig.Quantity?
local function measured_in(unit)
  for _, quantity in ipairs(quantities.all) do
    if quantity.units[unit] and quantity.name ~= "loaded_voltage" then return quantity end
  end
end

---Takes apart "Current (mA)", "I/mA", "current_ma", "Current in mA" and "Amps".
---@param heading string
---@return string name letters only
---@return string? unit
function quantities.parse_heading(heading)
  heading = heading:sub(1, LONGEST_HEADING_BYTES):gsub("\u{FF08}", "("):gsub("\u{FF09}", ")")
  local name, unit = heading:match "^(.-)[(%[](.-)[)%]]"
  if not name then
    name, unit = heading:match "^(.*)[/_,%s]([^/_,%s]+)$"
    if not (unit and (measured_in(quantities.unit_key(unit)) or heading:find "/[^/%s][^/%s]?[^/%s]?$")) then
      local is_unit = #heading > 1 and heading:lower() ~= "min" and measured_in(heading:lower())
      name, unit = heading, is_unit and heading or heading:match "%%$"
    end
  end
  unit = unit and quantities.unit_key(unit)
  return (name:lower():gsub(" in%s*$", ""):gsub("%A", "")), unit ~= "" and unit or nil
end

---@param quantity gaugerig.Quantity
---@param name string
---@param unit string?
---@return integer? rank lower is better
function quantities.rank(quantity, name, unit)
  local by_unit = unit and measured_in(unit)
  if by_unit and not quantity.units[unit] then return nil end
  local exact = names.position(quantity.headings, name)
  if exact then return exact end
  for _, word in ipairs(quantity.unless or {}) do
    if name:find(word) then return nil end
  end
  if quantity.word and name:find(quantity.word, 1, true) then return 100 end
  return by_unit == quantity and 200 or nil
end

return quantities
