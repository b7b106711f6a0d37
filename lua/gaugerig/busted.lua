-- Under busted, does what `gaugerig run` does at the end of a test: judges its rigs, and closes them.
local Rig = require "gaugerig.rig"
local run_state = require "gaugerig.run_state"
local verdict = require "gaugerig.rig.verdict"

local CLOSED = "this rig belonged to an earlier test; create it inside it() or before_each()"

---@param rigs gaugerig.Rig[]
---@param has_finished boolean
---@return string? failure
---@return string[] warnings
local function judge(rigs, has_finished)
  local messages, warnings = {}, {}
  for _, rig in ipairs(rigs) do
    local judged = verdict.judge(rig)
    table.move(judged.warnings, 1, #judged.warnings, #warnings + 1, warnings)
    for _, problem in ipairs(judged.problems) do
      if has_finished or not problem.unfinished then
        table.insert(messages, (problem.location and problem.location .. ": " or "") .. problem.message)
      end
    end
  end
  return messages[1] and table.concat(messages, "\n"), warnings
end

---@param rigs gaugerig.Rig[]
local function close(rigs)
  for _, rig in ipairs(rigs) do Rig.backplane(rig):close(CLOSED) end
end

---@return gaugerig.Rig[] rigs those made since the last call
local function take_rigs()
  local rigs = run_state.rigs
  run_state.rigs = {}
  return rigs
end

---@param busted table
return function(busted)
  -- busted ends a test before its after_each hooks run, so the rigs stay open until the next event.
  local last

  local function report(kind, element, message, parent)
    local trace = element.trace or { short_src = element.name, source = "@" .. element.name, currentline = 0 }
    busted.publish({ kind, element.descriptor }, element, parent or busted.parent(element), message, trace)
  end

  local function close_last()
    if not last then return end
    local failure = last.has_passed and judge(last.rigs, true)
    -- Reporters drop what they hear of a test that has ended, so this is blamed on its hooks.
    local test = last.element
    if failure then
      report("error", { descriptor = "after_each", name = test.name, trace = test.trace }, failure, busted.parent(test))
    end
    close(last.rigs)
    last = nil
  end

  local function on_test_end(element, parent, status)
    if last and last.element == element then return nil, true end -- the repeat that is published below
    close_last()
    local rigs = take_rigs()
    local failure, warnings = judge(rigs, status == "success")
    for _, warning in ipairs(warnings) do io.stderr:write(("Warning in %s: %s\n"):format(element.name, warning)) end
    last = { element = element, rigs = rigs, has_passed = status == "success" and not failure }
    if not failure or (status ~= "success" and status ~= "pending") then return nil, true end

    -- The reporters hear of a failure in place of this success.
    report("failure", element, failure)
    busted.publish({ "test", "end" }, element, parent, "failure")
    return nil, false
  end

  local function on_file_end(file)
    close_last()
    local rigs = take_rigs()
    local failure = judge(rigs, true)
    if failure then report("error", file, failure) end
    close(rigs)
    return nil, true
  end

  run_state.rigs = {}
  busted.subscribe({ "test", "start" }, function() return close_last(), true end, { priority = 1 })
  busted.subscribe({ "test", "end" }, on_test_end, { priority = 1 })
  busted.subscribe({ "file", "end" }, on_file_end, { priority = 1 })
end
