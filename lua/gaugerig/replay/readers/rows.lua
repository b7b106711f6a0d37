-- Walks the lines of a capture, whose last may have been cut anywhere.
local text_file = require "gaugerig.formats.text_file"

---@param text string
---@param path string
---@param take fun(line: string, number: integer): string? returns what is wrong with the line
return function(text, path, take)
  local half_line_number = text:find("[^\n]", -1) and text_file.line_at(text, #text)
  for number, line in text_file.lines(text, true) do
    local problem = take(line, number)
    if problem and number ~= half_line_number then text_file.raise(path, number, "%s", problem) end
  end
end
