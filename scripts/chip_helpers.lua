-- What the chips' benches share. require looks beside the scenario, so each chip's folder has a link to this file.
local helpers = {}

---Returns the defaults, with the given values in place of theirs.
function helpers.with(defaults, given)
  for key, value in pairs(given or {}) do defaults[key] = value end
  return defaults
end

---The rules broken so far, without the chip's name.
function helpers.broken_rules(rig)
  local rules = {}
  for index, violation in ipairs(rig:violations()) do rules[index] = violation.rule:match "%.(.*)" end
  return rules
end

return helpers
