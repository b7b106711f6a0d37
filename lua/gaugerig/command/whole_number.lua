-- Converts the value of a flag.

---@param flag string
---@param min integer
---@param max integer
---@return fun(word: string): integer?, string?
return function(flag, min, max)
  return function(word)
    local number = word:find "^%d+$" and math.tointeger(tonumber(word))
    if number and number >= min and number <= max then return number end
    return nil, ("%s takes a whole number from %d to %d, not '%s'"):format(flag, min, max, word)
  end
end
