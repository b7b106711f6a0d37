local core = require "gaugerig.core"
local text = require "gaugerig.report.text"

local labels = {
  passed = { word = "ok   ", colour = 32 },
  failed = { word = "FAIL ", colour = 31 },
  error = { word = "ERROR", colour = 31 },
  skipped = { word = "skip ", colour = 33 },
}

---@param stream file*
---@return gaugerig.Reporter
return function(stream)
  local coloured = core.is_terminal(stream) and (os.getenv "NO_COLOR" or "") == "" and os.getenv "TERM" ~= "dumb"

  local function paint(words, colour) return coloured and ("\27[%dm%s\27[0m"):format(colour, words) or words end

  local reporter = {}

  function reporter.add(entry)
    local result = entry.result
    local label = labels[result.status]
    stream:write(paint(label.word, label.colour), " ", text.one_line(entry.test.name))
    if text.has_failed(result) then
      stream:write("    ", text.one_line(text.location(entry)), "\n", text.indent(result.output or "", "  | "),
        text.indent(text.failure(entry), "  "), "\n")
    else
      stream:write(result.messages[1] and " (" .. text.one_line(result.messages[1]) .. ")" or "", "\n",
        text.indent(result.output or "", "  | "), text.indent(text.warnings(result), "  "))
    end
    stream:flush()
  end

  function reporter.finish(counts)
    local failed_count = counts.failed + counts.error
    local summary = ("%d passed, %d failed"):format(counts.passed, failed_count)
    if counts.skipped > 0 then summary = ("%s, %d skipped"):format(summary, counts.skipped) end
    stream:write("\n", paint(summary, labels[failed_count > 0 and "failed" or "passed"].colour), "\n")
  end

  return reporter
end
