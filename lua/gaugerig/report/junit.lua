-- JUnit XML, with one test suite for each scenario file.
local files = require "gaugerig.files"
local text = require "gaugerig.report.text"

local entities = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }

---@param raw string
---@return string
local function escape(raw)
  -- U+FFFE and U+FFFF are valid UTF-8 but not valid XML.
  return (text.printable(raw):gsub('[&<>"]', entities):gsub("\xEF\xBF[\xBE\xBF]", "\u{FFFD}"))
end

---@param raw string
---@return string
local function attribute(raw) return (escape(raw):gsub("[\n\t]", { ["\n"] = "&#10;", ["\t"] = "&#9;" })) end

---@param entry gaugerig.Entry
---@return string
local function test_case(entry)
  local test, result = entry.test, entry.result
  local file = attribute(test.file)
  local lines = {
    ('    <testcase name="%s" classname="%s" file="%s" line="%s" time="%.3f">'):format(attribute(test.name), file, file,
      test.location:match ":(%d+)$" or 1, result.elapsed_s or 0),
  }
  local output = result.output or ""
  if text.has_failed(result) then
    local tag = result.status == "error" and "error" or "failure"
    table.insert(lines, ('      <%s message="%s">%s</%s>'):format(tag, attribute(result.messages[1]),
      escape(text.location(entry) .. "\n" .. text.failure(entry)), tag))
  else
    output = output .. text.warnings(result)
  end
  if result.status == "skipped" then
    table.insert(lines, ('      <skipped message="%s"/>'):format(attribute(result.messages[1] or "pending")))
  end
  if output ~= "" then table.insert(lines, ("      <system-out>%s</system-out>"):format(escape(output))) end
  table.insert(lines, "    </testcase>")
  return table.concat(lines, "\n")
end

---@param entries gaugerig.Entry[]
---@return string
local function totals(entries)
  local counts, elapsed_s = { failed = 0, error = 0, skipped = 0, passed = 0 }, 0
  for _, entry in ipairs(entries) do
    counts[entry.result.status] = counts[entry.result.status] + 1
    elapsed_s = elapsed_s + (entry.result.elapsed_s or 0)
  end
  return ('tests="%d" failures="%d" errors="%d" skipped="%d" time="%.3f"'):format(#entries, counts.failed,
    counts.error, counts.skipped, elapsed_s)
end

---@param path string
---@return gaugerig.Reporter
return function(path)
  local all, suites = {}, {}
  local reporter = {}

  function reporter.add(entry)
    if #suites == 0 or suites[#suites][1].test.file ~= entry.test.file then table.insert(suites, {}) end
    table.insert(suites[#suites], entry)
    table.insert(all, entry)
  end

  function reporter.finish()
    local lines = { '<?xml version="1.0" encoding="UTF-8"?>', ('<testsuites name="gaugerig" %s>'):format(totals(all)) }
    for _, entries in ipairs(suites) do
      table.insert(lines, ('  <testsuite name="%s" %s>'):format(attribute(entries[1].test.file), totals(entries)))
      for _, entry in ipairs(entries) do table.insert(lines, test_case(entry)) end
      table.insert(lines, "  </testsuite>")
    end
    table.insert(lines, "</testsuites>\n")
    return select(2, files.write(path, table.concat(lines, "\n")))
  end

  return reporter
end
