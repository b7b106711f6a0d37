-- Commands as lists of words. Quoting keeps each word one word, whatever it holds.
local shell = {}

---@param word string
---@return string
function shell.quote(word)
  if word:find "^[%w_./=:,+@%%-]+$" then return word end
  if not word:find '[$`"\\!%c]' then return '"' .. word .. '"' end
  return "'" .. word:gsub("'", [['\'']]) .. "'"
end

---@param words string[]
---@return string
function shell.join(words)
  local quoted = {}
  for index, word in ipairs(words) do quoted[index] = shell.quote(word) end
  return table.concat(quoted, " ")
end

---@param words string[]
---@return string? output nil if the command failed
function shell.capture(words)
  local pipe = io.popen(shell.join(words) .. " 2>/dev/null")
  if not pipe then return nil end
  local output = pipe:read "a"
  return pipe:close() and output or nil
end

return shell
