-- The pages of the manual, and the code in them.
local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local files = require "gaugerig.files"

local manual = { pages = { "README.md" } }

local function find_pages(directory)
  for _, entry in ipairs(core.list_directory(Sandbox.checkout .. "/" .. directory) or {}) do
    if entry:find "%.md$" then table.insert(manual.pages, directory .. entry) end
    if entry:find "^[%w-]+$" then find_pages(directory .. entry .. "/") end
  end
end
find_pages "docs/"
table.sort(manual.pages)

function manual.read(name) return assert(files.read(Sandbox.checkout .. "/" .. name)) end

local MARKS = { ["not run"] = "not_run", listing = "listing", file = "file", status = "status" }

---Each fenced block has language, text and location, and a field for each mark above it; see tests/docs/README.md.
function manual.blocks(page)
  local blocks, block, indent, number = {}, {}, nil, 0
  for line in manual.read(page):gmatch "([^\n]*)\n" do
    number = number + 1
    local fence_indent, language = line:match "^( *)```(%S*)"
    local mark, value = line:match "^ *<!%-%- ([%a ]+): (.+) %-%->$"
    if indent and fence_indent then
      table.insert(blocks, block)
      block, indent = {}, nil
    elseif indent then
      block.text = block.text .. line:sub(#indent + 1) .. "\n"
    elseif fence_indent then
      indent, block.language, block.text, block.location = fence_indent, language, "", page .. ":" .. number
    elseif mark then
      block[MARKS[mark] or error(("%s:%d: unknown mark '%s'"):format(page, number, mark))] = value
    elseif line ~= "" then
      block = {}
    end
  end
  return blocks
end

---The commands of a `console` block, each with the lines of output that the page shows under it.
function manual.transcript(block)
  local steps = {}
  for line in block.text:gsub("\\\n", ""):gmatch "([^\n]*)\n" do
    local command = line:match "^%$ (.*)"
    if command then
      table.insert(steps, { command = command, shown = {} })
    else
      table.insert(assert(steps[#steps], block.location .. ": a console block starts with `$ `").shown, line)
    end
  end
  return steps
end

local function line_matches(shown, printed)
  local pattern = shown:gsub("%s+$", ""):gsub("%p", "%%%0"):gsub("%%%.%%%.%%%.", ".*")
  return printed:find("^" .. pattern .. "%s*$") ~= nil
end

---Whether these lines are the whole output. A line of three dots stands for any lines, and three dots for any text.
function manual.shows(shown, output)
  local printed, tried = {}, {}
  for line in (output:gsub("%s+$", "") .. "\n"):gmatch "([^\n]*)\n" do table.insert(printed, line) end
  if not output:find "%S" then printed = {} end
  local function matches_from(shown_index, printed_index)
    local line, key = shown[shown_index], shown_index * (#printed + 2) + printed_index
    if printed_index > #printed + 1 or tried[key] then return false end
    tried[key] = true
    if not line then return printed_index > #printed end
    if line:find "^%s*%.%.%.$" then
      return matches_from(shown_index + 1, printed_index) or matches_from(shown_index, printed_index + 1)
    end
    return printed_index <= #printed and line_matches(line, printed[printed_index])
      and matches_from(shown_index + 1, printed_index + 1)
  end
  return matches_from(1, 1)
end

---The anchors that GitHub gives a page's headings.
function manual.anchors(page)
  local anchors = {}
  for heading in ("\n" .. manual.read(page)):gsub("\n```.-\n```", ""):gmatch "\n#+ ([^\n]+)" do
    anchors[heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-")] = true
  end
  return anchors
end

return manual
