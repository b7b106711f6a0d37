-- The HTML report of a run.
local page = require "gaugerig.report.html.page"
local recording = require "gaugerig.report.html.recording"
local script_json = require "gaugerig.report.html.script_json"
local text = require "gaugerig.report.text"

local OUTPUT_LIMIT_BYTES = 1 << 16

---@param output string
---@return string
local function tail(output)
  if #output <= OUTPUT_LIMIT_BYTES then return output end
  return ("(earlier output is left out)\n%s"):format(output:sub(-OUTPUT_LIMIT_BYTES))
end

---@param path string
---@return gaugerig.Reporter
return function(path)
  local failures, others, reporter = {}, {}, {}
  recording.enable()

  function reporter.add(entry)
    local result = entry.result
    for _, each in ipairs(result.recordings or {}) do each.changes = nil end
    table.insert(text.has_failed(result) and failures or others, script_json.freeze {
      name = entry.test.name,
      status = result.status,
      is_failure = text.has_failed(result),
      place = text.location(entry),
      messages = result.messages,
      warnings = result.warnings,
      output = tail(result.output or ""),
      repeat_command = entry.repeat_command,
      recordings = result.recordings or {},
    })
  end

  function reporter.finish(counts)
    local totals = {}
    for _, status in ipairs { "error", "failed", "passed", "skipped" } do
      if counts[status] > 0 then table.insert(totals, { status = status, count = counts[status] }) end
    end
    table.move(others, 1, #others, #failures + 1, failures)
    return page.write(path, { title = "gaugerig run", totals = totals, items = failures, notes = {} })
  end

  return reporter
end
