-- bqStudio's .gg.csv: data-flash settings by name, in display units.
local csv = require "gaugerig.formats.csv"
local names = require "gaugerig.names"
local text_file = require "gaugerig.formats.text_file"

local gg_csv = {}

local ZERO_C_DK = 2731.5
local USUAL_COLUMNS = { "Class name", "Subclass name", "Parameter name", "Parameter Value", "Display Units" }

---Lower case, letters and digits only, and no leading zeros: "Block A 01" is "block_a_1".
---@param name string
---@return string
local function key_of(name) return (name:lower():gsub("%f[%d]0+(%d)", "%1"):gsub("[^%w%%]", "")) end

-- For each stored unit, the display units that bqStudio may use, and how each converts.
local conversions = {
  ["0.1 C"] = { c = 10, degc = 10, ["1c"] = 1, ["1degc"] = 1, ["01c"] = 1, ["01degc"] = 1 },
  ["0.1 K"] = { c = 10, degc = 10, k = 10, degk = 10, ["1k"] = 1, ["1degk"] = 1, ["01k"] = 1, ["01degk"] = 1 },
  mV = { mv = 1, mvolt = 1, v = 1000 },
  mA = { ma = 1, mamp = 1, a = 1000 },
  mAh = { mah = 1, ah = 1000 },
  mOhm = { mohm = 1, mohms = 1, ohm = 1000, ohms = 1000 },
  s = { s = 1, sec = 1, seconds = 1 },
}

-- These two are shown as the shunt in milliohms.
local shunt_products = { cc_gain = 4.768, cc_delta = 5677445 }

---@param field gaugerig.FlashField
---@param text string
---@param unit string
---@return number|string|nil value
---@return string? problem
local function stored_value(field, text, unit)
  if field.kind == "text" then return text end
  local unit_key = unit:lower():gsub("\u{3A9}", "ohm"):gsub("\u{2126}", "ohm"):gsub("%W", "")
  if unit_key == "hex" or text:find "^0[xX]"
    or (field.kind == "hex" and (unit_key == "" or unit_key:find "^flags?$")) then
    local digits = text:match "^0[xX](%x+)$" or text:match "^%x+$"
    return digits and #digits <= 8 and tonumber(digits, 16) or nil, ('"%s" is not a hex number'):format(text)
  end

  local number, is_ambiguous = csv.number(text)
  if not number then return nil, ('"%s" is not a number'):format(text) end
  if is_ambiguous then
    return nil, ('the comma in "%s" may mark decimals or thousands; use a point, or no mark'):format(text)
  end
  if shunt_products[field.name] then
    if unit_key ~= "mohm" then return nil, ('the unit must be mOhm, not "%s"'):format(unit) end
    return shunt_products[field.name] / number
  end

  local known = conversions[field.unit]
  if not known then return number end
  local factor = known[unit_key] or (unit_key == "" and not field.unit:find "^0" and 1)
  if not factor then return nil, ('the unit "%s" does not convert to %s'):format(unit, field.unit) end
  local scaled = (number + 0.0) * factor -- an integer would wrap around
  if field.unit == "0.1 K" and unit_key:find "c$" then return math.floor(scaled + ZERO_C_DK + 0.5) end
  return math.abs(scaled - math.floor(scaled + 0.5)) < 1e-6 and math.floor(scaled + 0.5) or scaled
end

---@param columns string[]
---@return { name: integer?, value: integer?, unit: integer?, count: integer }
local function find_columns(columns)
  local keys = {}
  for index, column in ipairs(columns) do keys[index] = key_of(column) end
  return {
    count = #columns,
    name = names.position(keys, "parametername"),
    value = names.position(keys, "parametervalue"),
    unit = names.position(keys, "displayunits") or names.position(keys, "displayunit"),
  }
end

---@param text string
---@param path string
---@param chip_name string
---@return { number: integer, line: string }[] rows
---@return table columns
local function split_header(text, path, chip_name)
  local rows, columns = {}, find_columns(USUAL_COLUMNS)
  for number, line in text_file.lines(text) do
    local order, device = line:match "^\"?%*%s*Field Order:(.*)", line:match "^\"?%*%s*Device Number%s+(%x+)"
    if order then
      columns = find_columns(csv.split(order:gsub('"', ""):gsub("[;\t|]", ","), ","))
      if not (columns.name and columns.value) then
        text_file.raise(path, number, "the field order lacks Parameter name or Parameter Value")
      end
    elseif device and device:gsub("^0+", "") ~= chip_name:sub(-3) then
      text_file.raise(path, number, "these settings are for device %s, not the %s", device, chip_name)
    elseif not line:find '^"?%*' and not line:find "^\"?sep=" and line:find '[^,;\t|" ]' then
      table.insert(rows, { number = number, line = line })
    end
  end
  if #rows == 0 then text_file.raise(path, 1, "the file holds no settings") end
  return rows, columns
end

---@param path string
---@param chip_name string
---@param fields gaugerig.FlashField[]
---@param skip_unknown boolean
---@return { field: gaugerig.FlashField, value: number|string, location: string }[] settings
---@return string[] skipped
function gg_csv.read(path, chip_name, fields, skip_unknown)
  local text
  text, path = text_file.read(path, "flash:import")
  local rows, columns = split_header(text, path, chip_name)
  local by_key, lines, settings, skipped = {}, {}, {}, {}
  for _, field in ipairs(fields) do by_key[key_of(field.name)] = field end
  for index, row in ipairs(rows) do lines[index] = row.line end
  local separator = csv.find_separator(lines)

  for _, row in ipairs(rows) do
    local cells = csv.split(row.line, separator)
    local name, value_text = cells[columns.name], cells[columns.value]
    if not (name and value_text) then
      text_file.raise(path, row.number, "expected class, subclass, name, value and unit; a comment starts with *")
    end
    if table.concat(cells, "", columns.count + 1) ~= "" then
      text_file.raise(path, row.number, "more than %d columns; a value with a comma in it needs quotes", columns.count)
    end
    local field = by_key[key_of(name)]
    if field then
      local value, problem = stored_value(field, value_text, cells[columns.unit] or "")
      if not value then text_file.raise(path, row.number, "%s: %s", name, problem) end
      table.insert(settings, { field = field, value = value, location = path .. ":" .. row.number })
    elseif skip_unknown then
      table.insert(skipped, name)
    else
      text_file.raise(path, row.number, "%s Pass { skip_unknown = true } to leave such rows out.",
        names.unknown("parameter", name, names.of(fields)))
    end
  end
  if #settings == 0 then text_file.raise(path, 1, "no row names a parameter of the %s", chip_name) end
  return settings, skipped
end

return gg_csv
