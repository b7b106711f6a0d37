-- Makes a profile from voltages under a low and a high current. The drop between them is the resistance.
local text_file = require "gaugerig.formats.text_file"

local LEAST_DROP_MV = 0.01

---@param source gaugerig.ChargeTable
---@return gaugerig.Profile
return function(source)
  local low_ma, high_ma, rows = source.low_current_ma or 0, source.high_current_ma, {}
  if high_ma and not source.rows[1].high_mv then
    text_file.raise(source.path, 1, "a high current is given, but no column is headed hlut or loaded voltage")
  elseif high_ma and high_ma <= low_ma then
    text_file.raise(source.path, 1, "the high current must be above the low current of %g mA", low_ma)
  end
  for index, row in ipairs(source.rows) do
    if high_ma and row.high_mv > row.low_mv then
      text_file.raise(source.path, row.line_number, "at %g %% the voltage is higher under the high current",
        row.soc_pct)
    end
    local ohm = high_ma and math.max(row.low_mv - row.high_mv, LEAST_DROP_MV) / (high_ma - low_ma)
    rows[index] = {
      soc_pct = row.soc_pct,
      ocv_mv = row.low_mv + low_ma * (ohm or 0),
      series_mohm = ohm and math.max(1000 * ohm, 1e-4),
      line_number = row.line_number,
    }
  end
  table.sort(rows, function(a, b)
    if a.soc_pct ~= b.soc_pct then return a.soc_pct < b.soc_pct end
    return a.line_number < b.line_number
  end)
  return { capacity_mah = source.capacity_mah, rows = rows }
end
