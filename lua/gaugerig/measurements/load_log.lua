-- A load as a power profiler exports it: each row's current flows until the next row.
local Sheet = require "gaugerig.measurements.sheet"
local text_file = require "gaugerig.formats.text_file"

local load_log = {}

-- An offset in the meter gives a little negative current. More than this share of the charge is something else.
local NOISE_SHARE = 0.05
local LARGEST_MA = 1e6

---@param sheet gaugerig.Sheet
---@param current_ma number[]
---@return 1|-1 sign of a drain
local function drain_sign(sheet, current_ma)
  if sheet.hints.charge_sign then return sheet.hints.charge_sign == "negative" and 1 or -1 end
  local total, negative, lowest_row = 0, 0, 1
  for row, value in ipairs(current_ma) do
    total, negative = total + math.abs(value), negative - math.min(value, 0)
    if value < current_ma[lowest_row] then lowest_row = row end
  end
  if negative > NOISE_SHARE * total then
    sheet:raise(lowest_row, "a negative current may charge the cell or drain it; give %s if it charges, or %s",
      sheet:advice("charge_sign", "negative"), sheet:advice("charge_sign", "positive"))
  end
  return 1
end

---@param path string
---@param hints gaugerig.Hints
---@return string steps packed gr_load_step records
---@return number length_s
function load_log.read(path, hints)
  local text
  text, path = text_file.read(path, "cell:play")
  local sheet = Sheet.new(text, path, hints)
  local columns = sheet:read { "time", "current" }
  local time_s, current_ma = columns.time, columns.current
  local sign, steps, start_ns = drain_sign(sheet, current_ma), {}, 0
  table.insert(time_s, 2 * time_s[#time_s] - time_s[#time_s - 1])
  for row, value in ipairs(current_ma) do
    local end_ns = math.floor((time_s[row + 1] - time_s[1]) * 1e9 + 0.5)
    if math.abs(value) > LARGEST_MA then sheet:raise(row, "%g mA is over the limit of 1000 A", value) end
    if end_ns > start_ns and value ~= current_ma[row + 1] then
      steps[#steps + 1], start_ns = string.pack("=I8d", end_ns - start_ns, sign * value), end_ns
    end
  end
  if start_ns == 0 then sheet:raise(1, "the log lasts under a nanosecond") end
  return table.concat(steps), start_ns / 1e9
end

return load_log
