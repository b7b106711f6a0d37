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
  local found = {}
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

return lines
