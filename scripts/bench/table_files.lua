-- The profiler's tables, laid out as Dialog's manuals show them.
local table_files = {}

---@alias Currents { low_ma: number, high_ma: number, charge_ma: number }

---@param values_mv number[]
---@param stride integer
---@return string
local function list(values_mv, stride)
  local words = {}
  for index = 1, #values_mv, stride do table.insert(words, ("%.0f"):format(values_mv[index])) end
  return table.concat(words, ", ")
end

---@param guard string
---@param macros [string, number][]
---@param lines string[]
---@return string
local function header(guard, macros, lines)
  local text = { "/* Made by profiling an emulated cell. */", "#ifndef " .. guard, "#define " .. guard, "" }
  for _, macro in ipairs(macros) do table.insert(text, ("#define %s %.0f"):format(macro[1], macro[2])) end
  return table.concat(text, "\n") .. "\n\n" .. table.concat(lines, "\n") .. "\n\n#endif\n"
end

---@param tables Tables
---@return string
function table_files.result(tables)
  local lines = {
    "[DISCHARGE IBAT]" .. (tables.charging and "\t\t\t[CHARGE IBAT]" or ""),
    "SOC\tHIGH IBAT (mV)\tLOW IBAT (mV)" .. (tables.charging and "\tSOC\tHIGH IBAT(mV)" or ""),
  }
  for pct = 0, 100, 10 do
    local up, down = pct // 5 + 1, 21 - pct // 5
    table.insert(lines, ("%03d %%\t%.0f\t%.0f"):format(100 - pct, tables.high[down], tables.low[down])
      .. (tables.charging and ("\t%03d %%\t%.0f"):format(pct, tables.charging[up]) or ""))
  end
  return table.concat(lines, "\n") .. "\n"
end

---@param currents Currents
---@param first Tables
---@param second Tables?
---@return string
function table_files.profile_header(currents, first, second)
  local lines = {}
  for number, tables in ipairs { first, second } do
    for _, name in ipairs { "low", "high" } do
      table.insert(lines, ("static const int16_t vol_dis_%s_%d[VOL2SOC_LUT_SIZE] = {\n    %s\n};"):format(name,
        number - 1, list(tables[name], 2)))
    end
    table.insert(lines, ("static const int16_t vol_chg_%d_0 = %.0f;"):format(number - 1,
      (tables.charging or tables.low)[1]))
  end
  return header("CUSTOM_SOCF_BATTERY_PROFILE_H_", {
    { "VOL2SOC_LUT_SIZE", 11 },
    { "SOCF_BATT_LOW_CURRENT", 1000 * currents.low_ma },
    { "SOCF_BATT_HIGH_CURRENT", 1000 * currents.high_ma },
    { "SOCF_BATTERY_CAPACITANCE", first.usable_mah },
    { "SOCF_CHARGING_CURRENT", currents.charge_ma },
    second and { "SOCF_SECONDARY_BATT", 1 },
  }, lines)
end

---@param currents Currents
---@param tables Tables
---@return string
function table_files.luts_header(currents, tables)
  local lines = {}
  for index, values_mv in ipairs { tables.rested, tables.high, tables.charging } do
    lines[index] = ("static const int16_t socf_%sluts[SOCF_TEMP_NUM][VOL2SOC_LUT_SIZE] = {{\n    %s\n}};"):format(
      ("lhc"):sub(index, index), list(values_mv, 1))
  end
  return header("SOCF_LUTS_H_", {
    { "VOL2SOC_LUT_SIZE", 21 },
    { "SOCF_TEMP_NUM", 1 },
    { "SOCF_CAPACITY_UAH", 1000 * tables.usable_mah },
    { "SOCF_HIGH_CURRENT_UA", 1000 * currents.high_ma },
    { "SOCF_CHARGE_CURRENT_UA", 1000 * currents.charge_ma },
  }, lines)
end

return table_files
