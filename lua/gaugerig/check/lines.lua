-- Compares firmware output without understanding it. A line's shape is the line with its numbers blanked.
local lines = {}

---@param line string
---@return string
function lines.shape(line)
  return (line:gsub("%f[%w]0?[xX]?%x+%f[%W]", "#"):gsub("%d+", "#"):gsub("#[#%s.,:]*", "#"))
end

---@param text string
---@return table<string, true> shapes
function lines.shapes(text)
  local shapes = {}
  for line in text:gmatch "[^\r\n]+" do shapes[lines.shape(line)] = true end
  return shapes
end

---The shapes of the lines that only one of two outputs has.
---@param first string
---@param second string
---@param ignored table<string, true>
---@return table<string, string> an example line for each
function lines.differing(first, second, ignored)
  local found, address = {}, "0x%x%x%x%x%x%x%x%x%x+"
  -- Where something lies in the host's memory changes from run to run.
  first, second = first:gsub(address, "0x0"), second:gsub(address, "0x0")
  for _, pair in ipairs { { first, second }, { second, first } } do
    local other = {}
    for line in pair[2]:gmatch "[^\r\n]+" do other[line] = true end
    for line in pair[1]:gmatch "[^\r\n]+" do
      local shape = not other[line] and lines.shape(line)
      if shape and not ignored[shape] then found[shape] = found[shape] or line end
    end
  end
  return found
end

---The numbers in the last line of each shape. Here a minus sign is part of the number.
---@param text string
---@return table<string, { line: string, [integer]: number }>
function lines.last_numbers(text)
  local found = {}
  for line in text:gmatch "[^\r\n]+" do
    local numbers = { line = line }
    for figure in line:gmatch "%-?%d+%.?%d*" do table.insert(numbers, tonumber(figure)) end
    found[line:gsub("%-?%d+%.?%d*", "#")] = numbers
  end
  return found
end

---Whether a number that is 0 in every clean run is not 0 here. It may be a status, which marks the line as invalid.
---@param line string
---@param zeros table<string, integer[]>
---@return boolean
function lines.admits_error(line, zeros)
  local kind, numbers = next(lines.last_numbers(line))
  for _, index in ipairs(zeros[kind] or {}) do
    if numbers[index] ~= 0 then return true end
  end
  return false
end

---Finds a number in the line that is over half its usual value away from it. A negative one may be an error code.
---@param line string
---@param usual table<string, table<integer, number>>
---@return string? kind
---@return integer? index
function lines.strays(line, usual)
  local kind, numbers = next(lines.last_numbers(line))
  for index, value in pairs(usual[kind] or {}) do
    if numbers[index] >= 0 and math.abs(numbers[index] - value) > math.abs(value) / 2 then return kind, index end
  end
end

return lines
