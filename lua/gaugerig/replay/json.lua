-- Reads one JSON value. A null reads as nil.
local json = {}

local DEEPEST = 50
local escapes = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local words = { ["true"] = true, ["false"] = false }

---@param text string
---@return any value
---@return integer? column where the text stops being JSON
function json.decode(text)
  local position = 1

  local function take(pattern)
    local found, after = text:match("^%s*(" .. pattern .. ")()", position)
    position = after or position
    return found
  end

  local function expect(pattern) return take(pattern) or error(position, 0) end

  local function rest_of_string()
    local parts = {}
    while true do
      local plain, mark, after = text:match('^([^"\\]*)(["\\])()', position)
      if not plain then error(#text, 0) end
      table.insert(parts, plain)
      position = after
      if mark == '"' then return table.concat(parts) end
      local escape = text:match("^u%x%x%x%x", position) or text:sub(position, position)
      table.insert(parts, #escape > 1 and utf8.char(tonumber(escape:sub(2), 16)) or escapes[escape] or escape)
      position = position + #escape
    end
  end

  local function value(depth)
    local opening = depth < DEEPEST and take '[{["]'
    if opening == '"' then return rest_of_string() end
    if not opening then
      local word = expect "[%w.+-]+"
      if words[word] ~= nil or word == "null" then return words[word] end
      local number = tonumber(word) or error(position - #word, 0)
      return math.tointeger(number) or number
    end
    local result, closing, count = {}, opening == "{" and "}" or "%]", 0
    if take(closing) then return result end
    repeat
      count = count + 1
      local key = opening == "{" and expect '"' and rest_of_string() or count
      if opening == "{" then expect ":" end
      result[key] = value(depth + 1)
    until not take ","
    expect(closing)
    return result
  end

  local ok, result = pcall(value, 0)
  if not ok then return nil, result end
  if text:find("%S", position) then return nil, position end
  return result
end

return json
