-- The pages of the manual, and the code in them.
local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local files = require "gaugerig.files"

local manual = { pages = { "README.md" } }

for _, directory in ipairs { "docs/", "docs/hal/" } do
  for _, entry in ipairs(core.list_directory(Sandbox.checkout .. "/" .. directory)) do
    if entry:find "%.md$" then table.insert(manual.pages, directory .. entry) end
  end
end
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

return manual
