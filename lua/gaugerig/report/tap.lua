-- Test Anything Protocol, version 13.
local text = require "gaugerig.report.text"

---@param stream file*
---@param test_count integer
---@return gaugerig.Reporter
return function(stream, test_count)
  local number = 0
  stream:write("TAP version 13\n1..", test_count, "\n")

  local reporter = { finish = function() end }

  function reporter.add(entry)
    local result = entry.result
    local failed = text.has_failed(result)
    number = number + 1
    -- Unescaped, a name with "#todo" in it would turn its failure into a pass.
    stream:write(failed and "not ok " or "ok ", number, " - ", (text.one_line(entry.test.name):gsub("[#\\]", "\\%0")))
    if result.status == "skipped" then stream:write(" # SKIP ", text.one_line(result.messages[1] or "pending")) end
    stream:write("\n", text.indent(result.output or "", "# "),
      text.indent(failed and text.location(entry) .. "\n" .. text.failure(entry) or text.warnings(result), "# "))
    stream:flush()
  end

  return reporter
end
