-- The self-running charger: plain words.
local kinds = { [0x00] = "exact" }
for _, code in ipairs { 0x01, 0x02, 0x0D, 0x0E, 0x0F } do kinds[code] = "measured" end

---@type gaugerig.ReplayChip
local charger = {
  rules_resting_on = {
    history = { "bad_value" },
    board = { "voltage_too_high", "current_too_high", "bad_value" },
    cell = { "source_overloaded", "vbus_out_of_range" },
  },
}

---@return gaugerig.Watcher
function charger.watch()
  local watcher, code = {}, nil

  function watcher.write(bytes)
    code = bytes[1] or code
    return { #bytes >= 3 and code or nil }
  end

  function watcher.read() return { code and { first = 1, count = 2, code = code, kind = kinds[code] or "setting" } } end

  return watcher
end

return charger
