-- What the chips' benches share. require looks beside the scenario, so each chip's folder has a link to this file.
local helpers = {}

---Returns the defaults, with the given values in place of theirs.
function helpers.with(defaults, given)
  for key, value in pairs(given or {}) do defaults[key] = value end
  return defaults
end

---As pairs, in the order of the keys. Lua's own order of string keys changes from run to run, and the log would too.
function helpers.sorted_pairs(map)
  local keys, index = {}, 0
  for key in pairs(map) do table.insert(keys, key) end
  table.sort(keys)
  return function()
    index = index + 1
    return keys[index], map[keys[index]]
  end
end

---The rules broken so far, without the chip's name.
function helpers.broken_rules(rig)
  local rules = {}
  for index, violation in ipairs(rig:violations()) do rules[index] = violation.rule:match "%.(.*)" end
  return rules
end

return helpers
