-- Words the findings of a replay.
local names = require "gaugerig.names"

local summary = {}

local lacks = {
  history = "what came before the capture",
  times = "times",
  board = "the board, which --rig describes",
  cell = "the real cell or inputs",
}

local caveats = {
  history = "The chips are taken to have been on for a while. If the capture shows power-on, give --power-on.",
  times = "The capture has no times. For those, give sigrok-cli --protocol-decoder-samplenum, and give --sample-rate.",
  stops = "The capture shows no STOPs, so a read is taken to follow its command with a repeated START.",
  acks = "The capture lacks ACKs, so those were not compared.",
}

---@param count integer
---@param noun string
---@return string
local function counted(count, noun) return ("%d %s%s"):format(count, noun, count == 1 and "" or "s") end

---@param others table<integer, integer>
---@return string
function summary.others(others)
  local parts, total = {}, 0
  for address, count in pairs(others) do
    table.insert(parts, ("0x%02X: %d"):format(address, count))
    total = total + count
  end
  table.sort(parts)
  return ("%s to other addresses (%s)"):format(counted(total, "transfer"), table.concat(parts, ", "))
end

---@param findings gaugerig.Findings
---@param path string
---@param lists_all boolean otherwise a value that need not match is listed once
---@return string text
---@return boolean passed
function summary.text(findings, path, lists_all)
  local groups = { exact = {}, error = {}, warning = {}, measured = {}, unknown = {}, unjudged = {} }
  local counts, firsts = { exact = 0, measured = 0, unknown = 0 }, {}
  local function add(group, at, text, count)
    local time = at.time_s and (" at %.6f s"):format(at.time_s) or ""
    table.insert(groups[group], { text = ("  %s:%d%s: %s"):format(path, at.line, time, text), count = count })
    return groups[group][#groups[group]]
  end

  for _, found in ipairs(findings.differences) do
    local key = found.kind .. found.subject
    counts[found.kind] = counts[found.kind] + 1
    if firsts[key] and found.kind ~= "exact" and not lists_all then
      firsts[key].count = firsts[key].count + 1
    else
      local text = ("%s: captured %s, %s"):format(found.subject, found.captured, found.expected)
      firsts[key] = add(found.kind, found, text, 1)
    end
  end
  for _, broken in ipairs(findings.broken) do
    local violation = broken.violation
    if broken.lacks then
      add("unjudged", broken, ("%s depends on %s"):format(violation.rule, lacks[broken.lacks]), broken.count)
    else
      add(violation.severity, broken, ("%s: %s"):format(violation.rule, violation.message), broken.count).advice =
        ("    %s (%s)."):format(violation.advice, violation.reference)
    end
  end

  local lines = {}
  for _, section in ipairs {
    { "exact", "Exact differences" },
    { "error", "Broken rules" },
    { "warning", "Warnings" },
    { "measured", "Measured values, which need not match" },
    { "unknown", "Values set before the capture, which need not match" },
    { "unjudged", "Rules that the emulator saw broken, but that the capture cannot prove" },
  } do
    local group = groups[section[1]]
    if #group > 0 then table.insert(lines, section[2] .. ":") end
    for _, entry in ipairs(group) do
      table.insert(lines, entry.text .. (entry.count > 1 and (" (%d times in all)"):format(entry.count) or ""))
      lines[#lines + 1] = entry.advice
    end
    if #group > 0 then table.insert(lines, "") end
  end
  for _, name in ipairs(names.keys(caveats)) do lines[#lines + 1] = findings.caveats[name] and caveats[name] or nil end
  if next(findings.others) then table.insert(lines, ("Ignored %s."):format(summary.others(findings.others))) end
  if findings.partial_count > 0 then
    table.insert(lines, ("Skipped %s at the start."):format(counted(findings.partial_count, "transfer")))
  end
  table.insert(lines, ("%s replayed: %s, %s, %s; %d measured and %d earlier values differ.\n"):format(
    counted(findings.played_count, "transfer"), counted(counts.exact, "exact difference"),
    counted(#groups.error, "broken rule"), counted(#groups.warning, "warning"), counts.measured, counts.unknown))
  return table.concat(lines, "\n"), counts.exact + #groups.error == 0
end

return summary
