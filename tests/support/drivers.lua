-- Builds the firmware in tests/lua/check/drivers, and runs `gaugerig check` on it.
local Sandbox = require "sandbox"
local assert = require "luassert"

local drivers = {}

function drivers.path(name) return Sandbox.checkout .. "/tests/lua/check/drivers/" .. name end

local function words_of(text)
  local words = {}
  for word in text:gmatch "%S+" do table.insert(words, word) end
  return words
end

---Builds fw.so from a file and its flags, such as "lc_led.c -DBUG_GIVES_UP".
function drivers.build(box, recipe)
  local words = words_of(recipe)
  box:expect(0, "cc", "-o", "fw.so", "-I" .. drivers.path "", drivers.path(words[1]), table.unpack(words, 2))
  return "fw.so"
end

---Unless the flags say otherwise, the chip is the one that the file's name suggests, and no transfer is swept.
function drivers.check(box, status, recipe, flags)
  flags = flags or ""
  local chip = recipe:find "^bq_" and "bq35100" or "lc709205f"
  if not (flags:find "%-%-chip" or flags:find "%-%-rig") then flags = flags .. " --chip " .. chip end
  if not flags:find "%-%-repeats" then flags = flags .. " --repeats 0" end
  return box:expect(status, "check", drivers.build(box, recipe), table.unpack(words_of(flags)))
end

---The title of each new finding: its name, and its register if it has one.
function drivers.findings(output)
  local titles = {}
  for id, rest in output:gmatch "FOUND  ([^,]+)([^\n]*)" do
    table.insert(titles, id .. (rest:match "^(, [%w_]+%.[%w_]+)," or ""))
  end
  return titles
end

---Expects just these findings, in this order, and returns the output.
function drivers.expect_findings(box, titles, recipe, flags)
  local output = drivers.check(box, titles[1] and 1 or 0, recipe, flags)
  assert.same(titles, drivers.findings(output), output)
  return output
end

return drivers
