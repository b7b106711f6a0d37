-- The demo gauge: a register's code, then one word.
local kinds = { [0x00] = "exact", [0x01] = "measured", [0x02] = "setting" }

---@return gaugerig.Watcher
local function watch()
  local code
  return {
    write = function(bytes)
      if kinds[bytes[1]] then code = bytes[1] end
      return #bytes >= 3 and { bytes[1] } or {}
    end,
    read = function() return { code and { first = 1, count = 2, code = code, kind = kinds[code] } } end,
  }
end

---@type gaugerig.ReplayChip
return { watch = watch, needs = { not_ready = { "history", "times" } } }
