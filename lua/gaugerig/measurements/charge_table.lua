-- A plain table of charge and voltage.
local charge_table = {}

---@class gaugerig.ChargeRow
---@field soc_pct number
---@field low_mv number at rest, or under the low current
---@field high_mv number? under the high current
---@field line_number integer

---@class gaugerig.ChargeTable
---@field path string
---@field rows gaugerig.ChargeRow[]
---@field capacity_mah number?
---@field low_current_ma number?
---@field high_current_ma number?

---@param sheet gaugerig.Sheet
---@return gaugerig.ChargeTable
function charge_table.read(sheet)
  local is_loaded = sheet.hints.high_current_ma and sheet:find "loaded_voltage"
  local columns, units = sheet:read { "charge", "voltage", is_loaded and "loaded_voltage" or nil }
  local charge, least, most = columns.charge, 1, 1
  for row, value in ipairs(charge) do
    if value < charge[least] then least = row end
    if value > charge[most] then most = row end
  end
  local span, is_mah = charge[most] - charge[least], (units.charge or ""):find "ah$"
  if span == 0 then sheet:raise(1, "the charge never changes") end
  if not units.charge and not (charge[least] == 0 and (span == 1 or span == 100)) then
    sheet:raise(nil, "the charge has no unit; give %s or %s", sheet:advice("charge_unit", "%"),
      sheet:advice("charge_unit", "mAh"))
  end

  -- A column that grows as the voltage falls counts what was taken out.
  local counts_down, rows = columns.voltage[most] < columns.voltage[least], {}
  for row, value in ipairs(charge) do
    local pct = (is_mah or not units.charge) and 100 * ((value - charge[least]) / span) or value
    rows[row] = {
      soc_pct = counts_down and 100 - pct or pct,
      low_mv = columns.voltage[row],
      high_mv = columns.loaded_voltage and columns.loaded_voltage[row],
      line_number = sheet.line_numbers[row],
    }
  end
  return { path = sheet.path, rows = rows, capacity_mah = is_mah and span or nil }
end

return charge_table
