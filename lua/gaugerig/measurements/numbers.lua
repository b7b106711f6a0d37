-- Numbers as spreadsheets and instruments write them.
local limits = require "gaugerig.limits"

local numbers = {}

---Splits "4,190.5 mV" into its figure and what follows.
---@param field string?
---@return string? figure
---@return string? suffix
function numbers.split(field)
  if not field or #field > limits.WORD_BYTES then return nil end
  local figure, rest = field:match "^([+-]?[.,]?%d[%d.,' ]*)(.*)$"
  if not figure then return nil end
  local exponent, after = rest:match "^([eE][+-]?%d+)%s*(.*)$"
  return figure:gsub(" +$", "") .. (exponent or ""), after or rest
end

---What programs write where they have no number.
---@param field string
---@return boolean
function numbers.is_placeholder(field)
  field = field:lower()
  return field == "nan" or field == "inf" or field:find "^#?n/?a$" ~= nil or field:find "^#[%a/0]+[!?]$" ~= nil
end

---Seconds from "1:02:03.5", "2d 01:02:03" or "2026-01-31 01:02:03".
---@param field string
---@return number?
function numbers.clock_s(field)
  if #field > limits.WORD_BYTES or not field:find(":", 1, true) then return nil end
  -- With a fraction, two figures are minutes and seconds. Without, they could be hours and minutes.
  if field:find "^%d+:%d%d[.,]%d+$" then field = "0:" .. field end
  local date, hours, minutes, seconds, zone = field:match "^(.-)(%d+):(%d%d?):(%d%d[.,]?%d*)(.*)$"
  if not date then return nil end
  local sign, zone_hours, zone_minutes = zone:match "^([+-])(%d%d):?(%d%d)$"
  if sign then
    hours, minutes = hours - tonumber(sign .. zone_hours), minutes - tonumber(sign .. zone_minutes)
  elseif zone ~= "" and zone ~= "Z" then
    return nil
  end
  local days = date == "" and 0 or tonumber(date:match "^(%d+)d%s*$" or "")
  local year, month, day = date:match "^(%d%d%d%d)%-(%d%d)%-(%d%d)[T ]$"
  if year then
    -- A year that starts in March has its leap day last.
    year, month = tonumber(year) - (tonumber(month) < 3 and 1 or 0), (tonumber(month) + 9) % 12
    days = 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + tonumber(day) - 740000
  end
  return days and ((days * 24.0 + tonumber(hours)) * 60 + tonumber(minutes)) * 60 + tonumber((seconds:gsub(",", ".")))
end

---The decimal mark that a figure proves. "3,147" and "3.147" prove nothing, since they may be thousands.
---@param figure string
---@return "."|","|nil
function numbers.proven_mark(figure)
  local mark = figure:match "([.,])[^.,]*$"
  if not mark or figure:find "^[+-]?[1-9]%d?%d?[.,]%d%d%d$" then return nil end
  if figure:find("%" .. mark .. ".*%" .. mark) then return mark == "." and "," or "." end
  return mark
end

---@param figure string
---@param mark "."|","
---@return number?
function numbers.parse(figure, mark)
  if figure:find(mark == "." and "[,' ]" or "[.' ]") then
    local whole, rest = figure:match("^([^" .. mark .. "]*)(.*)$")
    local first, groups = whole:match "^([+-]?[1-9]%d?%d?)(%D.*)$"
    if not first or groups:gsub("%D%d%d%d", "") ~= "" then return nil end
    figure = first .. groups:gsub("%D", "") .. rest
  end
  local value = tonumber((figure:gsub(",", ".")))
  return value and math.abs(value) < 1e30 and value + 0.0 or nil
end

return numbers
