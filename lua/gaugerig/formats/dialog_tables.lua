-- What Dialog's battery profiler leaves: result.txt and the profile header of UM-B-075, and the arrays of UM-B-134.
local text_file = require "gaugerig.formats.text_file"

local dialog_tables = {}

---@param text string
---@return boolean
function dialog_tables.is_result(text) return text:upper():find "DISCHARGE%s+IBAT" ~= nil end

---@param text string
---@return boolean
function dialog_tables.is_header(text) return (text:find "vol_dis_low_%d" or text:find "socf_lluts") ~= nil end

---No real file was at hand, so any separators will do, and the two blocks may stand side by side or in turn.
---@param text string
---@param path string
---@return gaugerig.ChargeTable
function dialog_tables.read_result(text, path)
  local rows, in_charge_block = {}, false
  for number, line in text_file.lines(text) do
    if line:upper():find "CHARGE%s+IBAT" then in_charge_block = not line:upper():find "DISCHARGE" end
    local may_be_charge = in_charge_block or select(2, line:gsub("%%", "")) > 1
    for pct, rest in line:gsub("%f[%d](%d+)%s*%%", "\n%1%%"):gmatch "\n(%d+)%%([^\n]*)" do
      local first, second = rest:match '^[%s,;|"]*(%d%d%d%d?)[%s,;|"]+(%d%d%d%d?)[%s,;|"]*$'
      if first then
        first, second = tonumber(first), tonumber(second)
        table.insert(rows, { soc_pct = tonumber(pct), low_mv = math.max(first, second),
          high_mv = math.min(first, second), line_number = number })
      elseif not (rest:find '^[%s,;|"]*%d%d%d%d?[%s,;|"]*$' and may_be_charge) then
        text_file.raise(path, number, "expected the voltages under high and low current, in whole millivolts")
      end
    end
  end
  if #rows == 0 then text_file.raise(path, 1, 'there is no row such as "100 %% 4138 4175"') end
  return { path = path, rows = rows }
end

---@param code string
---@param path string
---@param name string
---@param next_definition fun(): integer?, string? gives a position and a value
---@return string? value
---@return integer? line_number
local function only_definition(code, path, name, next_definition)
  local position, value = next_definition()
  local second = position and next_definition()
  if second then
    text_file.raise(path, text_file.line_at(code, second), "%s is defined twice, and #if is not followed; remove one",
      name)
  end
  return value, position and text_file.line_at(code, position)
end

---@param code string
---@param name string
---@return fun(): integer?, string? next_definition with what is in its braces
local function initialisers(code, name)
  local next_declarator = code:gmatch("()%f[%w_]" .. name .. "%s*%[[^=;]*()")
  return function()
    for position, after in next_declarator do
      local body = code:match("^=[^=;]*", after)
      body = body and body:match "^=%s*(%b{})"
      if body then return position, body end
    end
  end
end

---@param text string
---@return string code with the same lines
local function without_comments(text)
  local closed_part, rest = text:match "^(.*%*/)(.*)$"
  closed_part = (closed_part or ""):gsub("/%*.-%*/", function(comment) return (comment:gsub("[^\n]", "")) end)
  return ((closed_part .. (rest or text)):gsub("//[^\n]*", ""))
end

---@param code string
---@param path string
---@param name string
---@return number[]?
---@return integer? line_number
local function read_array(code, path, name)
  local body, line_number = only_definition(code, path, name, initialisers(code, name))
  if not body then return nil end
  local values = {}
  -- Of arrays for several temperatures, the first is taken.
  for word in body:match "{([^{}]*)}":gmatch "[^%s,]+" do
    values[#values + 1] = word:find "^%d%d%d%d?$" and tonumber(word)
      or text_file.raise(path, line_number, '"%s" in %s is not a voltage in millivolts', word, name)
  end
  return values, line_number
end

---@param code string
---@param path string
---@param ending string the manual writes SOC_ where the source has SOCF_
---@param factor number
---@return number?
local function read_macro(code, path, ending, factor)
  local value, line_number =
    only_definition(code, path, ending, code:gmatch("()#%s*define%s+SOCF?_" .. ending .. "[ \t]+([^\n]*)"))
  if not value then return nil end
  return factor * (tonumber(value:match "^[%s(]*(%d+)[uUlL]*[%s)]*$" or "")
    or text_file.raise(path, line_number, "%s is not a plain number", ending))
end

---@param text string
---@param path string
---@param battery 0|1
---@return gaugerig.ChargeTable
function dialog_tables.read_header(text, path, battery)
  local code = without_comments(text)
  local low_name, high_name = "vol_dis_low_" .. battery, "vol_dis_high_" .. battery
  if battery == 0 and not code:find(low_name) then low_name, high_name = "socf_lluts", "socf_hluts" end
  local low_mv, line_number = read_array(code, path, low_name)
  local high_mv, high_line_number = read_array(code, path, high_name)
  if not (low_mv and high_mv) then
    text_file.raise(path, 1, "there is no array %s", low_mv and high_name or low_name)
  end
  if #low_mv ~= #high_mv or #low_mv < 2 then
    text_file.raise(path, high_line_number, "%s has %d values, and %s has %d", high_name, #high_mv, low_name, #low_mv)
  end

  local rows = {}
  for index, mv in ipairs(low_mv) do
    rows[index] =
      { soc_pct = 100 * (index - 1) / (#low_mv - 1), low_mv = mv, high_mv = high_mv[index], line_number = line_number }
  end
  return {
    path = path,
    rows = rows,
    capacity_mah = read_macro(code, path, "BATTERY_CAPACITANCE", 1),
    low_current_ma = read_macro(code, path, "BATT_LOW_CURRENT", 1e-3),
    high_current_ma = read_macro(code, path, "BATT_HIGH_CURRENT", 1e-3),
  }
end

return dialog_tables
