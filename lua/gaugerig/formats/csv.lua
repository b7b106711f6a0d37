-- Separated values, one record to a line.
local csv = {}

local separators = { ",", ";", "\t", "|" }

---@param line string
---@param separator string
---@return string[] fields trimmed, without their quotes
function csv.split(line, separator)
  local fields, position = {}, 1
  repeat
    local field
    position = line:find("[^ ]", position) or #line + 1
    if line:sub(position, position) == '"' then
      local close = position
      repeat
        close = line:find('"', close + 1, true) or #line + 1
        local doubled = line:sub(close + 1, close + 1) == '"'
        if doubled then close = close + 1 end
      until not doubled
      field, position = line:sub(position + 1, close - 1):gsub('""', '"'), close
    end
    local next_separator = line:find(separator, position, true) or #line + 1
    field = field or line:sub(position, next_separator - 1)
    table.insert(fields, field:match("^.*%S", field:find "%S" or 1) or "")
    position = next_separator + 1
  until position > #line + 1
  return fields
end

---The separator that cuts these lines into the most fields. A comma loses a tie, since it may be a decimal mark.
---@param lines string[]
---@return string
function csv.find_separator(lines)
  local best, best_count = ",", 0
  for _, separator in ipairs(separators) do
    local fewest = math.maxinteger
    for _, line in ipairs(lines) do fewest = math.min(fewest, #csv.split(line, separator)) end
    if fewest > 1 and fewest >= best_count then best, best_count = separator, fewest end
  end
  return best
end

---A decimal number with either mark. A group of three digits after a comma could also be thousands.
---@param field string
---@return number?
---@return boolean? is_ambiguous
function csv.number(field)
  local plain = field:gsub(",", ".", 1)
  if not plain:find "^[+-]?[%d.]+$" and not plain:find "^[+-]?[%d.]+[eE][+-]?%d+$" then return nil end
  return tonumber(plain), field:find "^[+-]?[1-9]%d?%d?,%d%d%d$" ~= nil
end

return csv
