-- Puts a report's data, scripts and styles into one file.
local core = require "gaugerig.core"
local files = require "gaugerig.files"
local json = require "gaugerig.json"
local paths = require "gaugerig.paths"
local script_json = require "gaugerig.report.html.script_json"

local page = {}

---@class gaugerig.ReportItem a test or a finding
---@field name string
---@field status string
---@field is_failure boolean
---@field place string
---@field messages string[]
---@field warnings string[]?
---@field sources string[]? such as "gauge.c:41 in gauge_start"
---@field output string?
---@field repeat_command string?
---@field recordings gaugerig.Recording[]?

---@class gaugerig.Report
---@field title string
---@field overview boolean? open with a list of the items and then the notes, and plot only what moved
---@field totals { status: string, count: integer }[]
---@field items gaugerig.ReportItem[]
---@field notes { heading: string, lines: string[] }[] those with no lines are left out
---@field coverage string?
---@field grid table?

local SCRIPTS = {
  "dom.js", "panels.js", "marks.js", "plot.js", "waveform.js", "events.js", "grid.js", "overview.js", "main.js",
}

local TEMPLATE = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>gaugerig</title>
<style>
$style</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="report">$data</script>
<script>
$library
</script>
<script>
"use strict";
$scripts</script>
</body>
</html>
]]

---@return string
local function library_path()
  return os.getenv "GAUGERIG_DYGRAPHS" or "/usr/share/javascript/dygraphs/dygraph.min.js"
end

---Asked before the run, so that a long one is not wasted.
---@param path string? the value of --html
---@return string? problem
function page.why_not(path)
  if not path then return nil end
  local problem = files.check_directory("--html", path)
  if problem then return problem end
  if core.file_kind(path) == "directory" then return ("--html: %s is a directory"):format(path) end
  -- With its value forgotten, the flag takes the scenario or the firmware that follows it.
  if core.file_kind(path) == "file" and not path:lower():find "%.html?$" then
    return ("--html takes the report's name, and will not write over %s"):format(path)
  end
  if core.file_kind(library_path()) ~= "file" then
    return ("--html: there is no %s; install libjs-dygraphs, or name a copy in GAUGERIG_DYGRAPHS")
      :format(library_path())
  end
  problem = json.why_not()
  return problem and "--html: " .. problem
end

---@param path string
---@param report gaugerig.Report
---@return string? problem
function page.write(path, report)
  local problem
  local function read(file)
    local contents, read_problem = files.read(file)
    problem = problem or read_problem
    return contents or ""
  end
  local assets, scripts = paths.shared "lua/gaugerig/report/html/assets/", {}
  for index, name in ipairs(SCRIPTS) do scripts[index] = read(assets .. name) end
  local html = TEMPLATE:gsub("%$(%l+)", {
    style = read(assets .. "report.css"),
    data = script_json.encode(report),
    library = read(library_path()):gsub("//# sourceMappingURL=%S*", ""):gsub("</script", "<\\/script"),
    scripts = table.concat(scripts, "\n"),
  })
  return problem or select(2, files.write(path, html))
end

return page
