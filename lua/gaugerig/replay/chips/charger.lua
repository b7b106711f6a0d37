-- The self-running charger: plain words.
local kinds = { [0x00] = "exact" }
for _, code in ipairs { 0x01, 0x02, 0x0D, 0x0E, 0x0F } do kinds[code] = "measured" end

---@return gaugerig.Watcher
local function watch()
  local watcher, code = {}, nil

  function watcher.write(bytes)
    code = bytes[1] or code
    return { #bytes >= 3 and code or nil }
  end

  function watcher.read() return { code and { first = 1, count = 2, code = code, kind = kinds[code] or "setting" } } end

  return watcher
end

---@type gaugerig.ReplayChip
return {
  watch = watch,
  needs = {
    voltage_too_high = { "board" },
    current_too_high = { "board" },
    bad_value = { "history", "board" },
    source_overloaded = { "cell" },
    vbus_out_of_range = { "cell" },
  },
}
